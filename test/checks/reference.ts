// Holds wiz to the definition reference of wiz 3.7: node scripts/run-ts.mjs test/checks/reference.ts FILE.rst
// The examples and the command lines are read from that page. What each line must do is in reference-claims.ts.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { splitWords } from "../../src/core/environ/words.ts";
import { reasonOf } from "../../src/support/errors.ts";
import { installedPath } from "../../src/support/installation.ts";
import { SCENES, type Example, type Outcome } from "./reference-claims.ts";

interface Section {
  readonly label: string;
  readonly examples: string[];
  readonly lines: string[];
}

function sectionsOf(page: string): Section[] {
  return page.split(/^\.\. _/m).map((text) => ({
    label: /^(?:definition\/)?([\w-]*)/.exec(text)![1]!,
    examples: Array.from(text.matchAll(/code-block:: json\n((?:\n| .*\n?)+)/g), (match) => match[1]!),
    lines: Array.from(text.matchAll(/>>> wiz (.*)/g), (match) => match[1]!),
  }));
}

/** As written, but for an identifier where it has none. */
function named(example: string, identifier: string): string {
  const data = JSON.parse(example) as object;
  return "identifier" in data || "definition" in data
    ? example
    : example.replace("{", `{"identifier": "${identifier}",`);
}

const root = fs.mkdtempSync(join(tmpdir(), "wiz-reference-"));
const SYSTEM = ["--platform", "linux", "--architecture", "x86_64", "--os-name", "centos", "--os-version", "7.9"];

/** Prints its name and arguments, and then its environment. */
function program(name: string): string {
  fs.writeFileSync(join(root, name), '#!/bin/sh\necho "ran ${0##*/}" "$@"\nexec env\n', { mode: 0o755 });
  return root;
}

function run(definitions: readonly (string | object)[], args: readonly string[]): Outcome {
  const registry = fs.mkdtempSync(join(root, "registry-"));
  definitions.forEach((data, i) =>
    fs.writeFileSync(join(registry, `${i}.json`), typeof data === "string" ? data : JSON.stringify(data)),
  );
  const env = { PATH: process.env.PATH, HOME: root, SHELL: "/bin/bash" };
  // A line without a command opens a shell, which then reads this.
  const options = { cwd: root, env, input: "env; exit\n", encoding: "utf8", timeout: 60_000 } as const;
  const { status, stdout, stderr } = spawnSync(
    installedPath("bin", "wiz"),
    ["-r", registry, ...SYSTEM, ...args],
    options,
  );
  assert.equal(status, 0, stderr);
  assert.doesNotMatch(stderr, /warning/);
  return { stdout, lines: stdout.split("\n") };
}

const passed = { examples: 0, lines: 0 };
let failures = 0;

function check(kind: keyof typeof passed, title: string, action: () => void): void {
  try {
    action();
    passed[kind]++;
  } catch (error) {
    failures++;
    console.error(`FAILED ${title}\n${reasonOf(error)}`);
  }
}

for (const { label, examples, lines } of sectionsOf(fs.readFileSync(process.argv[2]!, "utf8"))) {
  for (const example of examples) {
    check("examples", `an example under "${label}"`, () => {
      const text = named(example, "example");
      const { identifier, definition } = JSON.parse(text) as Record<string, string>;
      const name = (identifier ?? definition)!;
      assert.ok(run([text], ["view", name, "--json"]).stdout.includes(`"${name}"`));
    });
  }
  for (const [i, line] of lines.entries()) {
    check("lines", `wiz ${line}`, () => {
      const scene = SCENES[label]?.(JSON.parse(examples[0] ?? "{}") as Example, program);
      const claim = scene?.claims[i];
      assert.ok(claim && scene.claims.length === lines.length, `the claims under "${label}" do not match its lines`);
      claim(run([...scene.definitions, ...(claim.also ?? [])], splitWords(line)!));
    });
  }
}
fs.rmSync(root, { recursive: true });
console.log(`${passed.examples} examples load, and ${passed.lines} command lines behave as described.`);
process.exitCode = failures > 0 || passed.examples === 0 || passed.lines === 0 ? 1 : 0;
