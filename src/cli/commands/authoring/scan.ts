import { labelOf } from "../../../operations/authoring/draft.ts";
import type { ScanRow } from "../../../operations/authoring/scan/scan.ts";
import { TOOLS } from "../../../operations/authoring/scan/tools.ts";
import { counted } from "../../../support/text/counted.ts";
import { printJson } from "../../output/print.ts";
import { printTable } from "../../output/table.ts";
import type { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";
import { REGISTRY_OPTIONS, saveOptions, suggestUse } from "./saving.ts";

async function report(call: Call, root: string, rows: readonly ScanRow[]): Promise<void> {
  const { reporter } = call;
  if (call.flag("json")) printJson(rows);
  else if (rows.length > 0) {
    const columns = ["Package", "Version", "Status", "Program"].map((title) => ({ title }));
    const cells = rows.map(({ identifier, version, status, program }) => [identifier, version, status, program]);
    await printTable(columns, cells);
  }
  const having = (...statuses: ScanRow["status"][]): ScanRow[] => rows.filter((row) => statuses.includes(row.status));
  if (having("kept").length > 0) reporter.note('A definition that is "kept" differs. --overwrite replaces it.');
  if (having("gone").length > 0) reporter.warn('a version that is "gone" is still in the registry. --prune removes it');
  if (rows.length === 0) return reporter.note("No tool was found.");
  if (call.flag("dry-run")) return reporter.note("Nothing was written.");
  reporter.note(`Wrote ${counted(having("new", "replaced").length, "definition")} to ${root}`);
  const usable = having("new", "replaced", "unchanged");
  const example = usable.find(({ identifier }) => identifier === "python") ?? usable[0];
  const tool = TOOLS.find(({ identifier }) => identifier === example?.identifier);
  if (tool) suggestUse(call, root, [labelOf(example!), "--", tool.program, ...tool.versionArgs]);
}

export const command: Command = {
  words: "[TOOL...]",
  summary: "Find the tools on this machine, and write a definition for each version",
  details:
    "The tools are python, node, gcc, clang, java, go, rust, cmake, perl and ruby. They are looked for on PATH, " +
    "and in the folders of pyenv, nvm, rustup, rbenv and the system's JVMs. Each is run to learn its version.",
  examples: [
    ["wiz scan", "Fill ~/.wiz/registry"],
    ["wiz scan python node -o tools", "Write only these, into another registry"],
  ],
  options: {
    ...REGISTRY_OPTIONS,
    prune: { describe: "Remove what an earlier scan wrote for a version that is gone" },
    "dry-run": { describe: "Show what there is, and write nothing" },
    ...JSON_OPTION,
  },
  async run(call) {
    const { scan } = await import("../../../operations/authoring/scan/scan.ts");
    const options = { ...saveOptions(call), prune: call.flag("prune"), dryRun: call.flag("dry-run") };
    const { root, rows } = await scan(call.session, call.words, options);
    await report(call, root, rows);
    return 0;
  },
};
