import { SECTIONS, type Cache } from "../../support/cache/folder.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { installedPath } from "../../support/installation.ts";
import { printable } from "../../support/text/printable.ts";
import { posixQuote } from "../../support/text/quote.ts";
import { keyDecides, planSlot, wordsBefore } from "./front.ts";
import { Unprovable, prove, type Proof } from "./proof.ts";

const MAX_PLAN_BYTES = SECTIONS.plans.bytes / SECTIONS.plans.files;

function sourceFunctions(): string {
  return `. ${posixQuote(installedPath("shell", "launch.sh"))}`;
}

/** The code runs with the program's words in "$@". */
function withTail(code: string, tail: readonly string[]): string {
  return `shift ${wordsBefore(tail)}\n${code}`;
}

/** What bin/wiz runs straight after Node. */
export function newPlan(code: string, tail: readonly string[]): string {
  return `${sourceFunctions()}\n${withTail(code, tail)}`;
}

function keptPlan({ paths, checks, treeChecks }: Proof, warnings: Iterable<string>, code: string): string {
  const rest = [
    ["", ...paths].join("\t"),
    ...checks,
    sourceFunctions(),
    ...treeChecks,
    "_wiz_is_new() { false; }",
    `_wiz_repeat_warnings() { :${Array.from(warnings, (text) => `; _wiz_warn ${posixQuote(printable(text))}`).join("")}; }`,
    `${code}\n`,
  ].join("\n");
  // The size at the start counts its own digits.
  const others = Buffer.byteLength(rest) + 1;
  return `#${others + String(others + String(others).length).length}${rest}`;
}

/** Keeps sh code with the proof that it still holds. Returns the reason if it cannot. */
export function keepPlan(
  cache: Cache,
  inputs: Inputs,
  warnings: Iterable<string>,
  code: string,
  tail: readonly string[],
): string | undefined {
  const slot = planSlot();
  if (!slot) return "bin/wiz could not name it";
  if (!keyDecides(slot, tail)) return "bin/wiz cannot tell where its own words end";
  try {
    const plan = keptPlan(prove(inputs, slot, cache), warnings, withTail(code, tail));
    if (Buffer.byteLength(plan) > MAX_PLAN_BYTES) return "it is too large";
    return cache.store("plans", slot.file, plan) ? undefined : "the cache cannot be written to";
  } catch (error) {
    if (error instanceof Unprovable) return error.message;
    throw error;
  }
}
