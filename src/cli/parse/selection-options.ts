import type { SelectionLine } from "../../operations/shell/loaded-selection.ts";
import type { Selection } from "../../session/selection.ts";
import { LOCK_NAME, type OptionWords } from "../../sources/lock/lock.ts";
import { mapRegistryPath } from "../../sources/settings/registry-path.ts";
import { usageError } from "../../support/errors.ts";
import type { Call } from "./call.ts";
import type { Options } from "./command.ts";
import { GLOBAL_OPTIONS } from "./global-options.ts";

/** For every command that reads manifests. */
export const MANIFEST_OPTIONS: Options = {
  ports: { value: "DIR", describe: "vcpkg: the ports folder. The default is that of VCPKG_ROOT" },
  feature: { value: "NAME", describe: "vcpkg: turn on a feature of the project. Repeat it for more" },
  "no-default-features": { describe: "vcpkg: leave the project's default features off" },
  triplet: { value: "NAME", describe: "vcpkg: the target, such as x64-linux-dynamic" },
  "host-triplet": { value: "NAME", describe: "vcpkg: the triplet of host dependencies" },
  "overlay-ports": { value: "DIR", describe: "vcpkg: a port, or a folder of ports, that comes first" },
  "overlay-triplets": { value: "DIR", describe: "vcpkg: a folder of triplet files" },
  "install-root": { value: "DIR", describe: "vcpkg: the installed tree, if it is not beside the manifest" },
  "allow-unsupported": { describe: 'vcpkg: only warn of a "supports" that is false' },
  production: { describe: "ppym: omit the development dependencies" },
  testing: { describe: "project-deps: also require the modules for testing" },
};

/** For the commands that run a ppym package's scripts. */
export const SCRIPT_OPTIONS: Options = {
  with: { value: "REQUEST", describe: "Add this request to the scripts' environment. Repeat it for more" },
  production: { describe: "Omit the development dependencies" },
};

/** For every command that takes a selection, and never a lock. */
export const REQUEST_OPTIONS: Options = {
  manifest: {
    value: "FILE",
    describe: "Add what a vcpkg.json, a ppym package.json or a project-deps.json asks for. Repeat it for more",
  },
  ...MANIFEST_OPTIONS,
};

export const LOCK_OPTION: Options = {
  lock: { value: "FILE", describe: "Take the packages from this lock, with no registry and no solving" },
};

export const SELECTION_OPTIONS: Options = {
  ...REQUEST_OPTIONS,
  ...LOCK_OPTION,
  "no-lock": { describe: `Resolve the project's list afresh, whatever its ${LOCK_NAME} holds` },
};

/** Those of the manifest options that the command line gives, or else that the settings give this command. */
function manifestOptions(call: Call, given: boolean): OptionWords {
  const entries = Object.entries(MANIFEST_OPTIONS).flatMap(([name, { value }]): [string, readonly string[]][] => {
    if (given ? !call.given(name) : call.given(name) || !call.hasDefault(name)) return [];
    if (!value) return call.flag(name) ? [[name, []]] : [];
    if (value === "DIR") return [[name, call.paths(name)!.map((path) => call.inputs.absolute(path))]];
    return [[name, given || name === "feature" ? call.list(name) : [call.text(name)!]]];
  });
  return Object.fromEntries(entries);
}

export function selectionOf(call: Call, requests = call.words): Selection {
  if (call.given("lock") && call.given("no-lock")) {
    throw usageError("--lock and --no-lock cannot be combined", "Give one of them.");
  }
  return {
    requests,
    manifests: call.given("manifest") ? call.paths("manifest") : undefined,
    manifestOptions: manifestOptions(call, true),
    lock: call.given("lock") ? call.inputs.absolute(call.text("lock")!) : undefined,
    noLock: call.flag("no-lock"),
    defaults: { manifests: call.paths("manifest"), manifestOptions: manifestOptions(call, false) },
  };
}

/** These change what is reported or kept, and not what is selected. */
const PASSING = ["verbosity", "explain", "record", "no-cache"];

/** A call's selection, with its options in a form that holds in any working folder. */
export function selectionLine(call: Call): SelectionLine {
  const absolute = (value: string): string => mapRegistryPath(value, (path) => call.inputs.absolute(path));
  const options = [...call.line.options].flatMap(([name, values]): [string, readonly string[]][] => {
    const option = GLOBAL_OPTIONS[name] ?? REQUEST_OPTIONS[name];
    if (!option || PASSING.includes(name)) return [];
    return [[name, /DIR|FILE/.test(option.value ?? "") ? values.map(absolute) : values]];
  });
  return { selection: selectionOf(call), options };
}
