// --strict, for a farm: there nobody reads a warning before the frames are rendered.
import { readdirSync } from "node:fs";
import { WizError, orNothing } from "../support/errors.ts";
import type { Reporter } from "../support/reporter.ts";
import { counted } from "../support/text/counted.ts";

/** A mount that has failed leaves an empty folder. Without --strict that passes for a new registry. */
export function warnIfEmpty(registry: string, reporter: Reporter): void {
  if (orNothing(() => readdirSync(registry).length) === 0) reporter.warn(`the registry ${registry} is empty`);
}

/** Call it last, before anything is started, loaded or kept. */
export function requireNoWarnings(session: { options: { strict?: boolean | undefined }; reporter: Reporter }): void {
  const [first, ...others] = session.options.strict ? (session.reporter.raised ?? []) : [];
  if (first === undefined) return;
  const which = others.length === 0 ? "a warning" : `${counted(others.length + 1, "warning")}, the first of which is`;
  throw new WizError(`--strict stops at ${which}: ${first}`, {
    code: "strict",
    hint: "Correct that, or go on without --strict and the setting command.strict.",
  });
}
