import type { Analysis } from "../../operations/inspect/analyze/analyze.ts";
import type { Finding } from "../../operations/inspect/analyze/finding.ts";
import { counted } from "../../support/text/counted.ts";
import { printableLine } from "../../support/text/printable.ts";
import { print, printJson, styled } from "./print.ts";
import { printTable } from "./table.ts";

function counts({ findings }: Analysis): { errors: number; warnings: number } {
  const errors = findings.filter(({ severity }) => severity === "error").length;
  return { errors, warnings: findings.length - errors };
}

/** As a compiler words it, so that editors and CI services link to the file. */
function findingLines({ severity, kind, file, line, message, reasons, hint }: Finding, withReasons: boolean): string {
  const place = printableLine([file ?? "wiz", line].filter(Boolean).join(":"));
  const label = styled(severity === "error" ? "red" : "yellow", `${severity}:`);
  const first = `${place}: ${label} ${printableLine(message)} ${styled("dim", `[${kind}]`)}`;
  const below = [...(withReasons ? reasons : []), ...(hint ? [hint] : [])];
  return [first, ...below.map((text) => `  ${printableLine(text)}`)].join("\n");
}

export async function printAnalysis(analysis: Analysis, verbose: boolean, explain: boolean): Promise<void> {
  if (verbose) {
    const rows = analysis.results.map(({ id, resolved, packages, seconds }) => [
      id,
      resolved ? counted(packages, "package") : "fails",
      seconds.toFixed(3),
    ]);
    await printTable([{ title: "Package" }, { title: "Result" }, { title: "Seconds" }], rows);
    print();
  }
  const lines = analysis.findings.map((one) => findingLines(one, verbose || explain));
  if (lines.length > 0) print(`${lines.join("\n")}\n`);
  const { errors, warnings } = counts(analysis);
  const subject = counted(analysis.definitions, "definition");
  print(`Analyzed ${subject}: ${counted(errors, "error")}, ${counted(warnings, "warning")}.`);
}

export function printAnalysisJson(analysis: Analysis, verbose: boolean): void {
  const { registries, definitions, findings, results } = analysis;
  printJson({ registries, definitions, ...counts(analysis), findings, ...(verbose && { results }) });
}
