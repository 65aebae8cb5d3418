import { relative } from "node:path";
import { scriptOf } from "../../../core/environ/script.ts";
import { packagesOf, type Package } from "../../../core/model/package.ts";
import { FileError, WizError } from "../../../support/errors.ts";
import type { FormatSession } from "../format.ts";
import { notAllowed, type RezScript } from "./commands/script.ts";
import { toRezDefinition } from "./repository/definition.ts";
import { readWithoutRunning } from "./repository/reading.ts";
import { runFiles } from "./repository/running.ts";
import type { RezSettings } from "./site/settings.ts";

const HINT = 'Restore it, or run "wiz lock --update".';

export interface Reviving {
  readonly session: FormatSession;
  readonly settings: RezSettings;
  readonly script: RezScript;
  readonly mayRun: boolean;
}

/** Reads the one file that a lock names for a package. Neither the repository's other files nor the filters count. */
export function revived(locked: Package, { session, settings, script, mayRun }: Reviving): Package {
  const { inputs, reporter } = session;
  const { identifier: name, version = "", source } = locked.definition;
  const { registry: root, file } = source;
  if (!inputs.file(file)?.isFile()) {
    throw new WizError(`the lock holds ${locked.id}, whose file ${file} is missing`, {
      code: "not-locked",
      hint: HINT,
    });
  }
  const found = { name, version, file: relative(root, file) };
  let reading = readWithoutRunning(root, found);
  if (!reading && !mayRun) throw notAllowed(file);
  reading ??= runFiles([found], { root, session, settings, requests: undefined })[0]!.reading;
  if ("problem" in reading) throw new FileError(file, reading.problem.line, reading.problem.reason, HINT);

  const release = reading.releases.find((one) => one.version === version);
  const definition = release && Object.assign(toRezDefinition(name, release, root), { script, mayRun });
  const same = definition && packagesOf(definition).find(({ id }) => id === locked.id);
  if (!same) throw new FileError(file, undefined, `it no longer defines ${locked.id}, which the lock holds`, HINT);
  if (script.checksum(definition) !== scriptOf(locked)!.checksum(locked.definition)) {
    reporter.warn(`${file} has changed since ${locked.id} was locked. To accept that, run: wiz lock`);
  }
  if (!script.repositories.has(root)) script.repositories.set(root, {});
  return same;
}
