// The constants that esbuild fills into the source, in the form of its "define" option.
const { existsSync, readdirSync } = require("node:fs");
const { join } = require("node:path");
const { version } = require("../package.json");

const formats = join(__dirname, "../src/sources/formats");
const registryFormats = readdirSync(formats).filter((name) => existsSync(join(formats, name, "registry.ts")));

module.exports = {
  WIZ_VERSION: JSON.stringify(version),
  WIZ_BUILD: JSON.stringify("source"),
  WIZ_REGISTRY_FORMATS: JSON.stringify(registryFormats),
};
