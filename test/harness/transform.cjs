const { transformSync } = require("esbuild");
const constants = {
  ...require("../../scripts/source-constants.cjs"),
  // The source finds its installed files from where its bundle would lie.
  "import.meta.filename": JSON.stringify(require("node:path").join(__dirname, "../../dist/wiz.cjs")),
};

module.exports = {
  process(source, sourcefile) {
    const loader = sourcefile.endsWith("x") ? "tsx" : "ts";
    const options = { loader, format: "esm", target: "node20", jsx: "automatic", sourcemap: "inline" };
    return { code: transformSync(source, { ...options, sourcefile, define: constants }).code };
  },
  // The constants change when a format is added.
  getCacheKey: (source, file) => require("node:crypto").hash("sha1", JSON.stringify([source, file, constants])),
};
