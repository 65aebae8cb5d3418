// For each section of the reference: a registry in which its command lines mean something, and what each must do.
import assert from "node:assert/strict";

export interface Outcome {
  readonly stdout: string;
  readonly lines: readonly string[];
}

/** The section's first JSON example. */
export interface Example {
  readonly description?: string;
  readonly command?: Record<string, string>;
  readonly variant?: { environ: Record<string, string> }[];
}

/** Throws unless it holds. `also` are definitions for this line alone. */
type Claim = ((outcome: Outcome) => void) & { also?: readonly object[] };

interface Scene {
  readonly definitions: readonly object[];
  /** One for each command line, in order. */
  readonly claims: readonly Claim[];
}

/** `program` makes an executable of that name, and returns its folder. */
type SceneMaker = (example: Example, program: (name: string) => string) => Scene;

function prints(...wanted: string[]): Claim {
  return ({ lines, stdout }) =>
    assert.ok(
      wanted.every((line) => lines.includes(line)),
      `${wanted.join(", ")} is not in:\n${stdout}`,
    );
}

export const SCENES: Record<string, SceneMaker> = {
  version: (_, program) => ({
    definitions: ["0.0.9", "0.1.4", "1.5", "2.0"].map((version) => ({
      identifier: "app-package",
      version,
      environ: { CHOSEN: version, PATH: `${program("App")}:\${PATH}` },
      command: { app: "App" },
    })),
    claims: [prints("CHOSEN=1.5"), prints("ran App", "CHOSEN=0.1.4")],
  }),

  namespace() {
    const inside = (namespace: string, identifier: string): object => ({
      namespace,
      identifier,
      environ: { [identifier.toUpperCase()]: namespace || "none" },
    });
    const withMaya = prints("XMLF=maya", "MAYA=maya");
    const definitions = [
      inside("maya", "maya"),
      inside("maya", "xmlf"),
      inside("houdini", "xmlf"),
      inside("bar", "foo"),
    ];
    return {
      definitions,
      claims: [
        prints("XMLF=maya"),
        prints("XMLF=houdini"),
        prints("FOO=bar"),
        prints("FOO=bar"),
        withMaya,
        withMaya,
        withMaya,
        Object.assign(prints("FOO=none"), { also: [inside("", "foo")] }),
      ],
    };
  },

  description: (example) => ({
    definitions: [{ ...example, identifier: "described" }, { identifier: "unrelated" }],
    claims: [({ stdout }) => assert.ok(stdout.includes("described") && !stdout.includes("unrelated"), stdout)],
  }),

  command(example, program) {
    const ran = (alias: string, ...args: string[]): string => ["ran", example.command![alias], ...args].join(" ");
    const PATH = `${program(example.command!.nuke!)}:\${PATH}`;
    const versions = ["10.5.2", "11.1"].map((version) => ({
      ...example,
      identifier: "nuke",
      version,
      environ: { PATH, CHOSEN: version },
    }));
    return {
      definitions: [...versions, { identifier: "plugin-nuke", environ: { PLUGIN: "on" } }],
      claims: [
        prints(ran("nukex"), "PLUGIN=on"),
        prints(ran("hiero"), "PLUGIN=on"),
        prints(ran("nuke", "/path/to/script"), "PLUGIN=on"),
        prints(ran("nuke"), "CHOSEN=11.1"),
        prints(ran("nuke"), "CHOSEN=10.5.2"),
        prints(ran("nukex", "/path/to/script")),
      ],
    };
  },

  variants(example) {
    const variables = Object.entries(example.variant![0]!.environ).map((pair) => pair.join("="));
    return {
      definitions: [
        // Reversed, so that the requested variant is not the one that would be taken anyway.
        { identifier: "foo", variant: example.variant!.toReversed() },
        ...["1.0", "2.0"].map((version) => ({ identifier: "env", version, environ: { CHOSEN: version } })),
      ],
      claims: [prints(...variables, "CHOSEN=1.0")],
    };
  },
};
