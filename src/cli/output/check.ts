import { relative } from "node:path";
import { FileError, type WizError } from "../errors.ts";
import type { Finding } from "../formats/format.ts";
import { groupBy } from "../model/layer.ts";
import { printableLine } from "../text/printable.ts";
import type { Call } from "./call.ts";
import { print, printJson, styled } from "./output.ts";
import { printTable } from "./table.ts";

/** What came of checking one manifest. */
export interface Report {
  readonly file: string;
  /** Undefined if it could not be told. */
  readonly format: string | undefined;
  readonly valid: boolean;
  readonly error: WizError | undefined;
  readonly warnings: readonly string[];
  /** Undefined if the dependencies were not looked at. */
  readonly findings: readonly Finding[] | undefined;
}

const TITLES = ["Dependency", "State", "Wanted", "Found", "Note"];

function fails({ required, state }: Finding): boolean {
  return required && state !== "met";
}

export function passes({ error, findings }: Report): boolean {
  return !error && !findings?.some(fails);
}

function toJson(report: Report): object {
  const { file, format, valid, error, warnings, findings } = report;
  const place = error instanceof FileError ? error : undefined;
  return {
    file,
    format: format ?? null,
    ok: passes(report),
    valid,
    error: error
      ? {
          code: error.code,
          file: place?.file ?? null,
          line: place?.line ?? null,
          message: place?.reason ?? error.message,
          hint: error.hint ?? null,
        }
      : null,
    warnings,
    dependencies: (findings ?? []).map(({ name, kind, required, state, wanted, found, detail, fix }) => ({
      name,
      kind,
      required,
      state,
      wanted: wanted ?? null,
      found: found ?? null,
      detail: detail ?? null,
      fix: fix ?? null,
    })),
  };
}

function row(finding: Finding): string[] {
  const { name, state, required, wanted, found, detail } = finding;
  const isLack = !["met", "skipped", "extra"].includes(state);
  const words = `${state.replace("-", " ")}${isLack && !required ? " (optional)" : ""}`;
  return [name, words, wanted ?? "", found ?? "", detail ?? ""];
}

function printFixes(findings: readonly Finding[]): void {
  const fixable = findings.filter(({ fix }) => fix !== undefined);
  for (const [title, group] of [
    ["To get what is required:", fixable.filter(fails)],
    ["To get what is optional:", fixable.filter((finding) => !fails(finding))],
  ] as const) {
    if (group.length > 0) print(`\n${title}`);
    for (const [fix, same] of groupBy(group, (finding) => finding.fix!)) {
      print(`  ${printableLine(same.length === 1 ? `${same[0]!.name}: ${fix}` : fix)}`);
    }
  }
}

async function printFindings(findings: readonly Finding[]): Promise<void> {
  if (findings.length === 0) return print("It has no dependencies.");
  const rows = findings.map(row);
  const used = [...TITLES.keys()].filter((column) => rows.some((cells) => cells[column] !== ""));
  await printTable(
    used.map((column) => ({ title: TITLES[column]! })),
    rows.map((cells) => used.map((column) => cells[column]!)),
  );
  printFixes(findings);
  const [unmet, all] = [findings.filter(fails).length, findings.filter(({ required }) => required).length];
  const verdict = unmet > 0 ? `Not met: ${unmet} of ${all} required.` : "All that is required is met.";
  print(`\n${styled(unmet > 0 ? "red" : "green", verdict)}`);
}

export async function printReports(call: Call, reports: readonly Report[]): Promise<void> {
  if (call.flag("json")) return printJson({ ok: reports.every(passes), manifests: reports.map(toJson) });
  for (const [position, { file, format, error, warnings, findings }] of reports.entries()) {
    const near = relative(call.inputs.folder ?? "/", file);
    const name = printableLine(near.startsWith("../../") ? file : near);
    if (position > 0 && (findings || reports[position - 1]!.findings)) print();
    if (findings) print(styled("bold", `${name} (${format})`));
    for (const warning of warnings) call.reporter.warn(warning);
    if (error) call.reporter.fail(error);
    else if (findings) await printFindings(findings);
    else print(`${name}: ${format === "npm" ? "npm's, and left alone" : `valid (${format})`}`);
  }
  // The last manifest's verdict must not pass for that of all.
  const failed = reports.filter((report) => !passes(report)).length;
  if (failed > 0 && reports.length > 1)
    print(`\n${styled("red", `Failed: ${failed} of ${reports.length} manifests.`)}`);
}
