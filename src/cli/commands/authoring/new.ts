import type { Command } from "../../parse/command.ts";
import { REGISTRY_OPTIONS } from "./options.ts";

export const command: Command = {
  words: "NAME",
  summary: "Write a definition from options, or from what an installed folder holds",
  details: "NAME may be namespace::name==version. Repeat an option for more variables, aliases or requests.",
  examples: [
    ["wiz new ffmpeg --prefix /opt/ffmpeg-7.1", "Describe an installed program, in ~/.wiz/registry"],
    ['wiz new show --env SHOW=demo --requires "maya==2024.*" -o .wiz/registry', "Make a package for this project"],
  ],
  options: {
    prefix: { value: "DIR", describe: "Set search paths for its bin, lib, include, man, pkgconfig and site-packages" },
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
  async run(call) {
    (await import("../../../operations/authoring/new.ts")).createDefinition(call);
    return 0;
  },
};
