// The constants that esbuild fills into the source, in the form of its "define" option.
const { readdirSync } = require("node:fs");
const { basename, join } = require("node:path");
const { version } = require("../package.json");

const commands = readdirSync(join(__dirname, "../src/cli/commands")).map((file) => basename(file, ".ts"));

module.exports = {
  WIZ_VERSION: JSON.stringify(version),
  WIZ_BUILD: JSON.stringify("source"),
  WIZ_COMMANDS: JSON.stringify(commands),
};
