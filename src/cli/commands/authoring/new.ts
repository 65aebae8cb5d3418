import type { DefinitionData } from "../../../core/model/definition.ts";
import { splitName } from "../../../core/model/request.ts";
import type { CaptureOptions } from "../../../operations/authoring/capture/capture.ts";
import { draftOfData } from "../../../operations/authoring/draft.ts";
import { usageError } from "../../../support/errors.ts";
import { STDOUT, write } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import type { Command } from "../../parse/command.ts";
import { REGISTRY_OPTIONS, saveOptions, suggestUse, tellSaved } from "./saving.ts";

const CAPTURE_SECONDS = 60;

function assignments(call: Call, option: string): Record<string, string> {
  const pairs = call.list(option).map((word) => {
    const at = word.indexOf("=");
    if (at > 0) return [word.slice(0, at), word.slice(at + 1)] as const;
    const shape = call.line.command.options![option]!.value;
    throw usageError(`--${option} needs ${shape}, not "${word}"`, 'See "wiz new --help".');
  });
  return Object.fromEntries(pairs);
}

/** The keys are in the order in which they are written. */
function givenData(call: Call): DefinitionData {
  const [name = "", version] = call.words[0]!.split(/==(.*)/s);
  const { namespace, identifier } = splitName(name);
  for (const [option, spelled] of Object.entries({ namespace, version })) {
    if (spelled && call.given(option)) throw usageError(`the ${option} is given twice`, `Leave out --${option}.`);
  }
  return {
    identifier,
    namespace: namespace || call.text("namespace"),
    version: version ?? call.text("version"),
    description: call.text("description"),
    "auto-use": call.flag("auto-use"),
    "install-location": undefined,
    environ: assignments(call, "env"),
    unset: [],
    command: assignments(call, "alias"),
    requirements: [...call.list("requires")],
    conditions: [...call.list("condition")],
    constraints: [...call.list("constraint")],
    conflicts: [...call.list("conflict")],
  };
}

/** Code comes from the command line alone: a project's settings must not get any run. */
function captureOptions(call: Call): CaptureOptions | undefined {
  const code = (option: string): string => (call.given(option) ? call.list(option).join("\n") : "");
  if (!call.given("capture")) {
    const idle = ["before", "capture-shell", "capture-timeout"].find((option) => call.given(option));
    if (idle) throw usageError(`--${idle} needs --capture`, 'Add the code to run, as in --capture "source setup.sh".');
    return undefined;
  }
  return {
    code: code("capture"),
    before: code("before"),
    shell: (call.text("capture-shell") ?? "bash") as CaptureOptions["shell"],
    seconds: call.number("capture-timeout") ?? CAPTURE_SECONDS,
  };
}

export const command: Command = {
  words: "NAME",
  summary: "Write a definition from options, from an installed folder, or from what a set-up script does",
  details: "NAME may be namespace::name==version. Repeat an option for more variables, aliases or requests.",
  examples: [
    ["wiz new ffmpeg --prefix /opt/ffmpeg-7.1", "Describe an installed program, in ~/.wiz/registry"],
    ["wiz new gcc==13.2 --capture 'module load gcc/13.2'", "Run that once, and keep what it did to the environment"],
    ['wiz new show --env SHOW=demo --requires "maya==2024.*" -o .wiz/registry', "Make a package for this project"],
  ],
  options: {
    prefix: { value: "DIR", describe: "Set search paths for its bin, lib, include, man, pkgconfig and site-packages" },
    capture: { value: "CODE", describe: "Run this shell code once, and keep the variables and aliases that it sets" },
    before: { value: "CODE", describe: "Run this ahead of the captured code, and keep nothing of it" },
    "capture-shell": {
      value: "SHELL",
      choices: ["bash", "zsh", "tcsh"],
      describe: "The code's shell. The default is bash",
    },
    "capture-timeout": {
      value: "SECONDS",
      describe: `End the code after this long. The default is ${CAPTURE_SECONDS}`,
    },
    version: { value: "VERSION", describe: "Its version. The default is the one in the prefix's name, if any" },
    namespace: { value: "NAME", describe: "Its namespace" },
    description: { value: "TEXT", describe: "What it is" },
    env: { value: "NAME=VALUE", describe: "Set a variable" },
    alias: { value: "NAME=COMMAND", describe: "Define an alias" },
    requires: { value: "REQUEST", describe: "Require a package" },
    condition: { value: "REQUEST", describe: "Count only where this package is present" },
    constraint: { value: "REQUEST", describe: "If this package is present, it must match" },
    conflict: { value: "REQUEST", describe: "No such package may be present" },
    "auto-use": { describe: "Add it to every request" },
    ...REGISTRY_OPTIONS,
    "dry-run": { describe: "Print the definition, and write nothing" },
  },
  exclusive: [["prefix", "capture"]],
  async run(call) {
    const { createDefinition, newDefinition } = await import("../../../operations/authoring/new.ts");
    const [given, capturing] = [givenData(call), captureOptions(call)];
    const data = capturing
      ? await (
          await import("../../../operations/authoring/capture/capture.ts")
        ).capturedDefinition(call.session, given, capturing)
      : newDefinition(call.session, given, call.text("prefix"));
    if (call.flag("dry-run")) write(STDOUT, draftOfData(data, "/").text);
    else {
      const { placements, registry, request } = createDefinition(call.session, data, saveOptions(call));
      tellSaved(call, placements);
      suggestUse(call, registry, ["--view", request]);
    }
    return 0;
  },
};
