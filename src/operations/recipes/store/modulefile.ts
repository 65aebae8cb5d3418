import { rmSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../../../support/files/atomic.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import { pathsOf } from "../steps/paths.ts";
import type { BuildRecord, Store } from "./store.ts";

export function isModuleName(name: string): boolean {
  return name.split("/").every((part) => /^\w[\w.+@-]*$/.test(part));
}

function tclWord(text: string): string {
  return text.replace(/[^\p{L}\p{N}_./+@:-]/gu, "\\$&");
}

/** Makes a modulefile agree with the records. Several recipes may share one, each with its newest build. */
export function writeModulefile(store: Store, module: string, records: readonly BuildRecord[]): void {
  if (!isModuleName(module)) return;
  const file = join(store.modulefiles, module);
  const oldestFirst = records.filter((r) => r.module === module).sort((a, b) => byCodePoint(a.builtAt, b.builtAt));
  const members = [...new Map(oldestFirst.map((record) => [record.name, record])).values()];
  if (members.length === 0) return rmSync(file, { force: true });
  const reached = new Set(members);
  for (const { needs } of reached) for (const record of records) if (needs.includes(record.id)) reached.add(record);
  const lines = [
    "#%Module1.0",
    `module-whatis ${tclWord(members.map(({ name, version }) => `${name} ${version}`).join(", "))}`,
    ...Array.from(
      pathsOf(store, [...reached]),
      ([name, folders]) => `prepend-path ${name} ${tclWord(folders.join(":"))}`,
    ),
  ];
  writeAtomically(file, `${lines.join("\n")}\n`);
}
