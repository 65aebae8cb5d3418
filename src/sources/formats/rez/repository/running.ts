// The files that have to be run before their packages are known.
import { hostname } from "node:os";
import { dirname } from "node:path";
import { inMilliseconds, type Inputs } from "../../../../support/files/inputs.ts";
import { quickHash } from "../../../../support/text/hash.ts";
import { askPython, type Reads, type Surroundings } from "../python/python.ts";
import type { RezSettings } from "../site/settings.ts";
import { readingOf, type Reading } from "./reading.ts";
import { isCombined, type Keys, type PackageFile } from "./release.ts";

/** So that progress shows. */
const FILES_IN_A_PROCESS = 50;

export interface Running {
  readonly root: string;
  readonly session: Surroundings;
  readonly settings: RezSettings;
  /** Undefined outside a solve. */
  readonly requests: readonly string[] | undefined;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface Ran {
  readonly reading: Reading;
  readonly reads: Reads;
}

export function runFiles(
  files: readonly PackageFile[],
  { root, session, settings, requests, onProgress }: Running,
): Ran[] {
  const common = {
    ask: "packages",
    system: settings.host,
    requests: requests ?? null,
    implicit: settings.implicit.map(({ text }) => text),
  };
  const results: Ran[] = [];
  while (results.length < files.length) {
    const batch = files.slice(results.length, results.length + FILES_IN_A_PROCESS);
    const jobs = batch.map((found) => {
      const file = `${root}/${found.file}`;
      return { ...found, file, base: isCombined(found) ? null : dirname(file), watched: true };
    });
    const answers = askPython<Keys>(
      { ...common, jobs },
      jobs.map(({ file }) => file),
      session,
    );
    answers.forEach((answer, at) => {
      const found = batch[at]!;
      const reading =
        "value" in answer
          ? readingOf(root, found, answer.value)
          : { problem: { path: found.file, line: answer.failure.line ?? undefined, reason: answer.failure.reason } };
      results.push({ reading, reads: answer.reads });
    });
    onProgress?.(results.length, files.length);
  }
  return results;
}

/** Changes with anything that those reads could see. Undefined if a file has only just changed. */
export function digestOf(
  all: readonly Reads[],
  { inputs, settings }: { readonly inputs: Inputs; readonly settings: RezSettings },
): string | undefined {
  const seen: unknown[] = [settings.host, hostname(), inputs.variable("WIZ_PYTHON")];
  for (const { variables = {}, files = {}, kinds = {}, folder } of all) {
    for (const name in variables) seen.push(inputs.variable(name));
    for (const path in kinds) seen.push(String(inputs.owner(path)?.mode));
    for (const path in files) {
      const stats = inputs.file(path);
      if (stats && !inputs.isSettled(inMilliseconds(stats.ctimeNs))) return undefined;
      seen.push(`${stats?.ino} ${stats?.ctimeNs}`);
    }
    if (folder) seen.push(inputs.absolute("."));
  }
  return quickHash(JSON.stringify(seen)).toString(16);
}
