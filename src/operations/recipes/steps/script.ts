import { join } from "node:path";
import { shortName } from "../../../sources/formats/homelinux/dependency.ts";
import { flagText } from "../../../sources/formats/homelinux/flags.ts";
import { BUILT_IN, type RecipeTree } from "../../../sources/formats/homelinux/tree.ts";
import { posixQuote } from "../../../support/text/quote.ts";
import { checksumsFor } from "../fetch/checksum.ts";
import type { Job } from "../plan/plan.ts";

export const LIBRARY = join(BUILT_IN, "models", "scripts", "default.sh");

const COMPILER_FLAGS = ["CFLAGS", "CXXFLAGS", "FFLAGS", "LDFLAGS"];

export interface Setting {
  readonly tree: RecipeTree;
  readonly prefix: string;
  readonly temp: string;
  readonly distfiles: string;
  readonly jobs: number;
  /** The step to run. */
  readonly entry: string;
}

export function calledStep(line: string): string | undefined {
  return /^\s*@(\S+)\s*$/.exec(line)?.[1];
}

export function patchFile(tree: RecipeTree, name: string): string | undefined {
  return tree.find(join("db", "patches", name));
}

/** One word in which the shell expands `$X` and `$(...)`. Quotes outside `$(...)` stay as text. */
export function expandable(text: string): string {
  let depth = 0;
  const escaped = text.replace(/\\[^]?|\$\(|[()"]/g, (token) => {
    if (token === "$(" || (token === "(" && depth > 0)) depth++;
    else if (token === ")" && depth > 0) depth--;
    else if (depth === 0) return { '"': '\\"', "\\ ": " ", "\\": "\\\\" }[token] ?? token;
    return token;
  });
  return `"${escaped}"`;
}

function plainVariables(job: Job, { prefix, temp, distfiles }: Setting): Record<string, string> {
  const { name, version, slot, flags, recipe, edition } = job;
  return {
    NAME: name,
    SHORT_NAME: shortName(name),
    VERSION: version,
    SVERSION: version.split(".").slice(0, 2).join("."),
    SLOT: slot,
    USE: Array.from(flags, ([flag, state]) => flagText(flag, state)).join(" "),
    PREFIX: prefix,
    HL_PREFIX: prefix,
    HL_TEMP: temp,
    HL_PACKAGE: recipe.folder,
    DISTFILES: distfiles,
    ARCHIVE: "",
    MD5: new Map(checksumsFor(edition.data, version, [])).get("md5") ?? "",
    PATCHES: (edition.data.patch ?? []).join(" "),
  };
}

function expandedVariables({ edition: { data } }: Job, { jobs }: Setting): [string, string][] {
  const flags = (name: string): string => (data.flags?.[name] ?? []).join(" ");
  const vars = Object.entries(data.vars ?? {});
  // A recipe's own variables may be used by those that follow, and may also replace them.
  return [
    ...vars,
    ["SUBDIR", data.subdir ?? "${SHORT_NAME}-${VERSION}"],
    ["MODULE", data.module ?? ""],
    ["HL_PACKDIR", "${HL_TEMP}/${SUBDIR}"],
    ["HL_BUILDDIR", "${HL_PACKDIR}"],
    ["HL_MAKEOPTS", `-j${jobs} ${flags("MAKEOPTS")}`.trim()],
    ...COMPILER_FLAGS.map((name): [string, string] => [`HL_${name}`, flags(name)]),
    ...vars,
  ];
}

/** One assignment for each item, because only then does a failing `$(...)` stop the build. */
function arrayFiller(name: string, array: string, items: readonly string[]): string[] {
  const lines = items.flatMap((item) => [
    `_wiz_item=${expandable(item)}`,
    `[ -z "$_wiz_item" ] || ${array}+=("$_wiz_item")`,
  ]);
  return [`${name}() {`, `${array}=()`, ...lines, "}"];
}

function stepFunctions(steps: Readonly<Record<string, readonly string[]>>, entry: string): string[] {
  const names = Object.keys(steps);
  const call = (name: string): string => `_wiz_step_${names.indexOf(name)}`;
  const functions = Object.entries(steps).flatMap(([name, lines]) => [
    `${call(name)}() {`,
    lines.every(calledStep) ? ":" : `_wiz_begin_step ${posixQuote(name)}`,
    // Nothing may follow: `set -e` passes over a failing `a && b`, which then counts only as the function's status.
    ...lines.map((line) => (calledStep(line) ? call(calledStep(line)!) : line)),
    "}",
  ]);
  return [...functions, "_wiz_start", call(entry), "_wiz_finish"];
}

/** The bash program of one build. All steps share its shell. */
export function buildScript(job: Job, setting: Setting): string {
  const { data } = job.edition;
  const { tree } = setting;
  const scripts = new Set([LIBRARY, ...(data.scripts ?? []).map((path) => tree.find(path)!)]);
  const lines = [
    "set -e",
    ...Object.entries(plainVariables(job, setting)).map(([name, value]) => `${name}=${posixQuote(value)}`),
    `_wiz_patches=(${(data.patch ?? []).map((name) => posixQuote(patchFile(tree, name)!)).join(" ")})`,
    ...Array.from(scripts, (file) => `. ${posixQuote(file)}`),
    ...expandedVariables(job, setting).map(([name, value]) => `${name}=${expandable(value)}`),
    ...arrayFiller("_wiz_list_urls", "_wiz_urls", data.urls ?? []),
    ...arrayFiller("_wiz_list_options", "_wiz_options", job.options),
    ...stepFunctions(data.steps ?? {}, setting.entry),
  ];
  return `${lines.join("\n")}\n`;
}
