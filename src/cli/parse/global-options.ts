import type { SessionOptions } from "../../session/session.ts";
import { usageError } from "../../support/errors.ts";
import { VERBOSITIES } from "../output/reporter.ts";
import type { Call } from "./call.ts";
import type { Options } from "./command.ts";

/** Accepted before any command, and after it too. */
export const GLOBAL_OPTIONS: Options = {
  registry: {
    short: "r",
    value: "DIR",
    describe: "Use this registry in place of registry.paths. Repeat it for layers",
  },
  "add-registry": { short: "add", value: "DIR", describe: "Add a registry above those. Repeat it for more" },
  rez: { describe: "Add the repositories that rez's own settings name, as the lowest layers" },
  "no-cwd": { describe: "Omit each .wiz/registry at and above the working folder" },
  "no-local": { describe: 'Omit ~/.wiz/registry, and those from "wiz registry add"' },
  examples: { describe: "Add the example registries as the lowest layers" },
  "registry-depth": { short: "rd", value: "N", describe: "Search at most N folders deep in each registry" },
  "ignore-implicit": { describe: "Omit the auto-use packages" },
  init: { value: "NAME=VALUE", describe: "Set a variable before the packages are applied. Repeat it for more" },
  platform: { value: "NAME", describe: "Resolve for this platform: linux, mac or windows" },
  architecture: { value: "NAME", describe: "Resolve for this architecture, as uname -m prints it" },
  "os-name": { value: "NAME", describe: "Resolve for this operating system" },
  "os-version": { value: "VERSION", describe: "Resolve for this version of it" },
  strict: { describe: "Launch, load or lock nothing if there is a warning" },
  explain: { describe: "Give the whole explanation of a conflict, however long" },
  record: { value: "DIR", describe: "Save the steps of each resolution in this folder" },
  "no-cache": { describe: "Neither read nor write the cache" },
  verbosity: { short: "v", value: "LEVEL", choices: VERBOSITIES, describe: "How much to report on standard error" },
};

function assignment(text: string): [string, string] {
  const at = text.indexOf("=");
  if (at < 1) throw usageError(`--init needs NAME=VALUE, not "${text}"`, "For example: --init SHOW=demo");
  return [text.slice(0, at), text.slice(at + 1)];
}

export function sessionOptions(call: Call): SessionOptions {
  const system = {
    platform: call.text("platform"),
    arch: call.text("architecture"),
    osName: call.text("os-name"),
    osVersion: call.text("os-version"),
  };
  return {
    registries: call.paths("registry"),
    addRegistries: call.paths("add-registry"),
    rez: call.flag("rez"),
    noCwd: call.flag("no-cwd"),
    noLocal: call.flag("no-local"),
    examples: call.flag("examples"),
    depth: call.number("registry-depth", { whole: true }),
    ignoreImplicit: call.flag("ignore-implicit"),
    strict: call.flag("strict"),
    explain: call.flag("explain"),
    init: Object.fromEntries(call.list("init").map(assignment)),
    system: Object.fromEntries(Object.entries(system).filter(([, text]) => text !== undefined)),
    noCache: call.flag("no-cache"),
    record: call.paths("record")?.at(-1),
  };
}
