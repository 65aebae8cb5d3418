import { relative } from "node:path";
import { groupBy } from "../../core/model/layer.ts";
import { fails, passes, type Report } from "../../operations/check/report.ts";
import type { Finding } from "../../sources/formats/format.ts";
import { FileError } from "../../support/errors.ts";
import { printableLine } from "../../support/text/printable.ts";
import { print, printJson, styled } from "./print.ts";
import type { TerminalReporter } from "./reporter.ts";
import { printTable } from "./table.ts";

const TITLES = ["Dependency", "State", "Wanted", "Found", "Note"];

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

export async function printReports(
  reports: readonly Report[],
  json: boolean,
  folder: string,
  reporter: TerminalReporter,
): Promise<void> {
  if (json) return printJson({ ok: reports.every(passes), manifests: reports.map(toJson) });
  for (const [position, { file, format, error, warnings, findings }] of reports.entries()) {
    const near = relative(folder, file);
    const name = printableLine(near.startsWith("../../") ? file : near);
    if (position > 0 && (findings || reports[position - 1]!.findings)) print();
    if (findings) print(styled("bold", `${name} (${format})`));
    for (const warning of warnings) reporter.warn(warning);
    if (error) reporter.fail(error);
    else if (findings) await printFindings(findings);
    else print(`${name}: ${format === "npm" ? "npm's, and left alone" : `valid (${format})`}`);
  }
  // The last manifest's verdict must not pass for that of all.
  const failed = reports.filter((report) => !passes(report)).length;
  if (failed > 0 && reports.length > 1)
    print(`\n${styled("red", `Failed: ${failed} of ${reports.length} manifests.`)}`);
}
