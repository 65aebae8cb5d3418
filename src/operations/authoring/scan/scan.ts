import { renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import type { Definition, SystemData } from "../../../core/model/definition.ts";
import type { Layer } from "../../../core/model/layer.ts";
import type { Session } from "../../../session/session.ts";
import { changeFiles } from "../../../sources/registry/change.ts";
import { systemKey } from "../../../sources/registry/file-name.ts";
import { hostSystem } from "../../../sources/registry/host.ts";
import { WizError, usageError } from "../../../support/errors.ts";
import { refuseReadOnly } from "../../../support/files/atomic.ts";
import { makeFolders } from "../../../support/files/guest.ts";
import type { Reporter } from "../../../support/reporter.ts";
import { didYouMean, listed, nearest } from "../../../support/text/near.ts";
import { draftOfData } from "../draft.ts";
import { placeInRegistry } from "../placement.ts";
import { outputRegistry, save, type SaveOptions } from "../saving.ts";
import { SCAN_MARK, describe, linkFolder, type Description, type Installation } from "./describe.ts";
import { survey } from "./survey.ts";
import { TOOLS, type Tool } from "./tools.ts";

/** A line of the report. `kept` is a file that differs and was left alone; `gone` is a version that no longer exists. */
export interface ScanRow {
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
    makeFolders(folder);
    symlinkSync(target, temporary);
    renameSync(temporary, join(folder, name));
  }
}

function prune(root: string, gone: readonly Definition[], reporter: Reporter): void {
  const files = gone.map(({ source }) => source.file);
  for (const file of files) refuseReadOnly(file);
  const paths = [...files, ...gone.map(({ data }) => join(root, linkFolder(data)))];
  changeFiles(files, () => paths.forEach((path) => rmSync(path, { recursive: true, force: true })), { reporter });
}

export async function scan(
  session: Session,
  names: readonly string[],
  options: SaveOptions & { readonly prune: boolean; readonly dryRun: boolean },
): Promise<{ root: string; rows: ScanRow[] }> {
  const tools = chosenTools(names);
  const registry = outputRegistry(session, options);
  const root = registry.path;
  const { platform, arch } = hostSystem(session.inputs);
  const system = { platform, arch };
  const installations = await survey(session, tools, (tool) => scannedBefore(registry, tool, system).map(programOf));
  const described = installations.flatMap((installation): (Installation & Description)[] => {
    try {
      return [{ ...installation, ...describe(installation, system, session.inputs.home()) }];
    } catch (error) {
      if (!(error instanceof WizError)) throw error;
      session.reporter.warn(`skipped ${installation.program}: ${error.message}`);
      return [];
    }
  });
  const drafts = described.map(({ data }) => draftOfData(data, root));
  const placements = placeInRegistry(drafts, registry);
  const statuses = { new: "new", same: "unchanged", differs: options.overwrite ? "replaced" : "kept" } as const;
  const rows = described.map(({ tool, version, program }, i): ScanRow => {
    const { file, state } = placements[i]!;
    return { identifier: tool.identifier, version, program, file, status: statuses[state] };
  });
  const gone = tools
    .flatMap((tool) => scannedBefore(registry, tool, system))
    .filter(({ source }) => !placements.some(({ file }) => file === source.file));

  if (!options.dryRun) {
    const isDue = (_: unknown, i: number): boolean => rows[i]!.status !== "kept";
    for (const description of described.filter(isDue)) makeLinks(root, description);
    save(session, placements.filter(isDue), options);
    if (options.prune) prune(root, gone, session.reporter);
  }
  for (const old of gone) {
    const { identifier, version = "", source } = old;
    const status = options.prune ? "removed" : "gone";
    rows.push({ identifier, version, program: programOf(old), file: source.file, status });
  }
  return { root, rows };
}
