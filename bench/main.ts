// npm run bench -- [--write | --only PART] [SHARED]. SHARED is the folder with the studio and rez data.
import { existsSync, realpathSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { installedPath } from "../src/support/installation.ts";
import { measureExamples } from "./examples.ts";
import { table, writeDocs, type Row } from "./report.ts";
import { measureRez } from "./rez.ts";
import { measureShells } from "./shells.ts";
import { measureStudio, Studio } from "./studio.ts";
import { measureVcpkg } from "./vcpkg.ts";
import { Workspace } from "./workspace.ts";

const options = { write: { type: "boolean" }, only: { type: "string", multiple: true } } as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const script = join(resolve(positionals[0] ?? installedPath("..", "shared")), "tools", "unpack.mjs");
const unpack = existsSync(script) ? realpathSync(script) : undefined;
const space = new Workspace();
const studio = unpack === undefined ? undefined : new Studio(space, unpack);

const PARTS: Record<string, [title: string, measure: () => Promise<Row[]> | Row[] | undefined]> = {
  launch: ["Launching a command", () => measureExamples(space)],
  shells: ["In the shell", () => measureShells(space, studio?.sealed)],
  studio: ["A studio's registry", () => studio && measureStudio(space, studio)],
  rez: ["A rez repository", () => (unpack === undefined ? undefined : measureRez(space, unpack))],
  vcpkg: ["A vcpkg project", () => measureVcpkg(space)],
};

if (values.only?.some((name) => !(name in PARTS)) || (values.write && (values.only || !unpack))) {
  console.error(`The parts are ${Object.keys(PARTS).join(", ")}. --write needs them all, and so ${script}.`);
  process.exit(2);
}

const all: Row[] = [];
const sections: string[] = [];
for (const name of values.only ?? Object.keys(PARTS)) {
  const [title, measure] = PARTS[name]!;
  console.error(`Measuring: ${title}`);
  const rows = await measure();
  if (rows) sections.push(`### ${title}\n\n${table(rows)}`);
  else console.error(`${script} is missing, so this is left out. Name its folder: npm run bench -- FOLDER`);
  all.push(...(rows ?? []));
}

const machine = `${cpus().length} cores (${cpus()[0]?.model.trim()}), ${process.platform}`;
const programs = [`Node ${process.versions.node}`, ...space.peers].join(", ");
const report = [`Measured on ${machine}, with ${programs}.`, ...sections].join("\n\n");
console.log(report);
if (values.write) writeDocs(all, report);
