// npm run bench -- [--write] [SHARED]. SHARED is the folder with the studio data. --write updates docs/performance.md.
import { existsSync, realpathSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { installedPath } from "../src/support/installation.ts";
import { measureExamples } from "./examples.ts";
import { table, writeDocs } from "./report.ts";
import { measureShells } from "./shells.ts";
import { measureStudio } from "./studio.ts";
import { measureVcpkg } from "./vcpkg.ts";
import { Workspace } from "./workspace.ts";

const { values, positionals } = parseArgs({ options: { write: { type: "boolean" } }, allowPositionals: true });
const unpack = join(resolve(positionals[0] ?? installedPath("..", "shared")), "tools", "unpack.mjs");
const space = new Workspace();

console.error("Timing the example registries and the peers.");
const { rows, unit } = measureExamples(space);
rows.push(...measureVcpkg(space));
if (existsSync(unpack)) rows.push(...(await measureStudio(space, realpathSync(unpack))));
else
  console.error(`${unpack} is missing, so the studio registry is left out. Name its folder: npm run bench -- FOLDER`);
rows.push(...measureShells(space, join(space.root, "times-1")));

const machine = `${cpus().length} cores (${cpus()[0]?.model.trim()}), ${process.platform}, Node ${process.versions.node}`;
const conditions = `Measured on ${machine}. \`node -e 0\` took ${unit.toFixed(1)} ms.`;
console.log(`${conditions}\n\n${table(rows)}`);
if (values.write) writeDocs(rows, conditions);
