import { rmSync } from "node:fs";
import { join } from "node:path";
import { Cache, SECTIONS, cachePath, type Section } from "../../../support/cache/folder.ts";
import { printableLine } from "../../../support/text/printable.ts";
import { print, printJson } from "../../output/print.ts";
import { printTable } from "../../output/table.ts";
import type { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";

function mebibytes(bytes: number): string {
  return `${(bytes / 1024 / 1024).toFixed(1)} MiB`;
}

async function info(call: Call): Promise<void> {
  const path = cachePath(call.inputs.environment) ?? null;
  const cache = Cache.open(call.inputs.environment);
  const sections = Object.entries(SECTIONS).map(([name, limits]) => {
    const entries = cache instanceof Cache ? cache.entries(name as Section) : [];
    const bytes = entries.reduce((sum, entry) => sum + entry.bytes, 0);
    return { name, files: entries.length, bytes, maxFiles: limits.files, maxBytes: limits.bytes };
  });
  const notUsedBecause = cache instanceof Cache ? null : cache;
  if (call.flag("json")) printJson({ path, notUsedBecause, sections });
  else if (notUsedBecause) print(printableLine(`${path ?? "The cache"} is not used: ${notUsedBecause}.`));
  else {
    print(`${printableLine(path!)}\n`);
    await printTable(
      [{ title: "Section" }, { title: "Files" }, { title: "Size" }],
      sections.map((s) => [s.name, `${s.files} of ${s.maxFiles}`, `${mebibytes(s.bytes)} of ${mebibytes(s.maxBytes)}`]),
    );
  }
}

function clear(call: Call): void {
  const cache = Cache.open(call.inputs.environment);
  if (cache instanceof Cache) {
    for (const { folder } of Object.values(SECTIONS))
      rmSync(join(cache.path, folder), { recursive: true, force: true });
  }
  call.reporter.note(cache instanceof Cache ? `Cleared ${cache.path}.` : `No cache is used: ${cache}.`);
}

export const command: Command = {
  summary: "Show or clear the cache of plans, indexes and compiled code",
  examples: [["wiz cache info", "See where it is and how large"]],
  subcommands: {
    info: {
      summary: "Show where the cache is and what it holds",
      examples: [["wiz cache info --json", "For a program"]],
      options: JSON_OPTION,
      run: info,
    },
    clear: {
      summary: "Empty the cache",
      details: "Nothing is lost. The next launch takes longer.",
      examples: [["wiz cache clear", "Empty it"]],
      run: clear,
    },
  },
};
