import { SECTIONS, type Cache } from "../../support/cache/folder.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { installedPath } from "../../support/installation.ts";
import { printable } from "../../support/text/printable.ts";
import { posixQuote } from "../../support/text/quote.ts";
import { planSlot } from "./front.ts";
import { Unprovable, prove, type Proof } from "./proof.ts";

const MAX_PLAN_BYTES = SECTIONS.plans.bytes / SECTIONS.plans.files;

function sourceFunctions(): string {
  return `. ${posixQuote(installedPath("shell", "launch.sh"))}`;
}

/** What bin/wiz runs straight after Node. */
export function newPlan(code: string): string {
  return `${sourceFunctions()}\n${code}`;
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
export function keepPlan(cache: Cache, inputs: Inputs, warnings: Iterable<string>, code: string): string | undefined {
  const slot = planSlot();
  if (!slot) return "bin/wiz could not name it";
  try {
    const plan = keptPlan(prove(inputs, slot, cache), warnings, code);
    if (Buffer.byteLength(plan) > MAX_PLAN_BYTES) return "it is too large";
    return cache.store("plans", slot.file, plan) ? undefined : "the cache cannot be written to";
  } catch (error) {
    if (error instanceof Unprovable) return error.message;
    throw error;
  }
}
