import { JSON_OPTION, type Command } from "../command.ts";
import { MANIFEST_OPTIONS } from "../manifest-options.ts";

export const command: Command = {
  words: "[PATH...]",
  summary: "Validate a project's manifests, and report which dependencies are met",
  details:
    "It reads vcpkg.json, ppym's package.json, project-deps.json and HomeLinux recipes. PATH is a file or a folder; " +
    "the default is the nearest project. It exits 1 if a file is invalid or something required is not met.",
  examples: [
    ["wiz check", "Check the project around the working folder"],
    ['wiz check --with "python==3.11.*"', "Check inside a wiz environment"],
    ["wiz check --validate ports", "Validate every manifest in a folder"],
  ],
  options: {
    with: { value: "REQUEST", describe: "Check inside the environment of this request. Repeat it for more" },
    validate: { describe: "Check the files alone, not their dependencies" },
    init: { describe: "Write a first project-deps.json from the imports in a folder. It never overwrites one" },
    timeout: { value: "SECONDS", describe: "How long one Python module may take to import. The default is 20" },
    fetch: { describe: "ppym: fetch git dependencies again" },
    ...MANIFEST_OPTIONS,
    ...JSON_OPTION,
  },
  exclusive: [
    ["validate", "with"],
    ["validate", "init"],
  ],
  async run(call) {
    const { checkManifests, initManifest } = await import("../checking.ts");
    return (call.given("init") ? initManifest : checkManifests)(call);
  },
};
