// Runs a TypeScript program of this checkout, which Node 20 cannot do by itself: node scripts/run-ts.mjs FILE [ARG...]
import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import constants from "./source-constants.cjs";

const [file] = process.argv.splice(2, 1);
// One folder below the root, as src/support/installation.ts expects.
const outfile = join(import.meta.dirname, "..", "dist", `.run-${process.pid}.mjs`);
await build({
  entryPoints: [file],
  outfile,
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  define: constants,
});
process.on("exit", () => rmSync(outfile, { force: true }));
await import(pathToFileURL(outfile).href);
