import { mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { printJson } from "../../../cli/output/print.ts";
import { printTable } from "../../../cli/output/table.ts";
import type { Call } from "../../../cli/parse/call.ts";
import type { Definition, SystemData } from "../../../core/model/definition.ts";
import type { Layer } from "../../../core/model/layer.ts";
import { systemKey } from "../../../sources/registry/file-name.ts";
import { hostSystem } from "../../../sources/registry/host.ts";
import { resealAround } from "../../../sources/registry/seal.ts";
import { WizError, usageError } from "../../../support/errors.ts";
import { counted } from "../../../support/text/counted.ts";
import { didYouMean, listed, nearest } from "../../../support/text/near.ts";
import { draftOfData, labelOf } from "../draft.ts";
import { placeInRegistry, type Placement } from "../placement.ts";
import { outputRegistry, useLine, write } from "../saving.ts";
import { SCAN_MARK, describe, linkFolder, type Description, type Installation } from "./describe.ts";
import { survey } from "./survey.ts";
import { TOOLS, type Tool } from "./tools.ts";

/** A line of the report. `kept` is a file that differs and was left alone; `gone` is a version that no longer exists. */
interface Row {
  readonly identifier: string;
  readonly version: string;
  readonly program: string;
  readonly file: string;
  readonly status: "new" | "unchanged" | "replaced" | "kept" | "gone" | "removed";
}

function chosenTools(words: readonly string[]): readonly Tool[] {
  const names = TOOLS.map(({ identifier }) => identifier);
  const unknown = words.find((word) => !names.includes(word));
  if (unknown === undefined) return TOOLS.filter(({ identifier }) => words.length === 0 || words.includes(identifier));
  const hint = didYouMean(nearest(unknown, names)) ?? `It knows ${listed(names)}. For others, try "wiz new --prefix".`;
  throw usageError(`wiz scan does not know the tool "${unknown}"`, hint);
}

function scannedBefore(registry: Layer, tool: Tool, system: SystemData): Definition[] {
  const definitions = registry.stack(tool.identifier)?.definitions() ?? [];
  return definitions.filter((d) => d.description?.startsWith(SCAN_MARK) && systemKey(d.system) === systemKey(system));
}

const programOf = (scanned: Definition): string => scanned.description!.slice(SCAN_MARK.length);

function makeLinks(root: string, { data, links }: Description): void {
  const folder = join(root, linkFolder(data));
  for (const [name, target] of links) {
    const temporary = join(folder, `.${name}-${process.pid}`);
    mkdirSync(folder, { recursive: true });
    symlinkSync(target, temporary);
    renameSync(temporary, join(folder, name));
  }
}

function prune(root: string, gone: readonly Definition[]): void {
  for (const { source, data } of gone) {
    rmSync(source.file, { force: true });
    rmSync(join(root, linkFolder(data)), { recursive: true, force: true });
  }
  resealAround(gone.map(({ source }) => source.file));
}

function statusOf({ state }: Placement, overwrite: boolean): Row["status"] {
  return state === "new" ? "new" : state === "same" ? "unchanged" : overwrite ? "replaced" : "kept";
}

async function report(call: Call, root: string, rows: readonly Row[]): Promise<void> {
  const { reporter } = call;
  if (call.flag("json")) printJson(rows);
  else if (rows.length > 0) {
    const columns = ["Package", "Version", "Status", "Program"].map((title) => ({ title }));
    const cells = rows.map(({ identifier, version, status, program }) => [identifier, version, status, program]);
    await printTable(columns, cells);
  }
  const having = (...statuses: Row["status"][]): Row[] => rows.filter(({ status }) => statuses.includes(status));
  if (having("kept").length > 0) reporter.note('A definition that is "kept" differs. --overwrite replaces it.');
  if (having("gone").length > 0) reporter.warn('a version that is "gone" is still in the registry. --prune removes it');
  if (rows.length === 0) return reporter.note("No tool was found.");
  if (call.flag("dry-run")) return reporter.note("Nothing was written.");
  const count = having("new", "replaced").length;
  reporter.note(`Wrote ${counted(count, "definition")} to ${root}`);
  const usable = having("new", "replaced", "unchanged");
  const example = usable.find(({ identifier }) => identifier === "python") ?? usable[0];
  const tool = TOOLS.find(({ identifier }) => identifier === example?.identifier);
  if (tool) reporter.note(`Try: ${useLine(call, root, [labelOf(example!), "--", tool.program, ...tool.versionArgs])}`);
}

export async function scan(call: Call): Promise<void> {
  const tools = chosenTools(call.words);
  const registry = outputRegistry(call);
  const root = registry.path;
  const { platform, arch } = hostSystem(call.inputs);
  const system = { platform, arch };
  const installations = await survey(call, tools, (tool) => scannedBefore(registry, tool, system).map(programOf));
  const described = installations.flatMap((installation): (Installation & Description)[] => {
    try {
      return [{ ...installation, ...describe(installation, system, call.inputs.home()) }];
    } catch (error) {
      if (!(error instanceof WizError)) throw error;
      call.reporter.warn(`skipped ${installation.program}: ${error.message}`);
      return [];
    }
  });
  const drafts = described.map(({ data }) => draftOfData(data, root));
  const placements = placeInRegistry(drafts, registry);
  const rows = described.map(({ tool, version, program }, i): Row => {
    const status = statusOf(placements[i]!, call.flag("overwrite"));
    return { identifier: tool.identifier, version, program, file: placements[i]!.file, status };
  });
  const gone = tools
    .flatMap((tool) => scannedBefore(registry, tool, system))
    .filter(({ source }) => !placements.some(({ file }) => file === source.file));

  if (!call.flag("dry-run")) {
    const isDue = (_: unknown, i: number): boolean => rows[i]!.status !== "kept";
    for (const description of described.filter(isDue)) makeLinks(root, description);
    write(call, placements.filter(isDue));
    if (call.flag("prune")) prune(root, gone);
  }
  for (const old of gone) {
    const { identifier, version = "", source } = old;
    const status = call.flag("prune") ? "removed" : "gone";
    rows.push({ identifier, version, program: programOf(old), file: source.file, status });
  }
  await report(call, root, rows);
}
