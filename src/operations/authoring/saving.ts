// What the commands that write definitions have in common.
import { confirm } from "../../cli/output/ask.ts";
import type { Call } from "../../cli/parse/call.ts";
import { memoryLayer, type Layer } from "../../core/model/layer.ts";
import { snapshotStore } from "../../sources/registry/added.ts";
import { localRegistry } from "../../sources/registry/discover.ts";
import { openRegistry } from "../../sources/registry/open.ts";
import { WizError, usageError } from "../../support/errors.ts";
import { isInside } from "../../support/files/folders.ts";
import { posixQuoteIfNeeded } from "../../support/text/quote.ts";
import { writePlacements, type Placement } from "./placement.ts";

const MAX_LISTED = 10;

/** The folder that `--output` names, which need not exist yet. */
export function outputFolder(call: Call): string | undefined {
  const word = call.paths("output")?.at(-1);
  if (word === undefined) return undefined;
  if (word === "") throw usageError("--output is empty", "Give it a folder.");
  const folder = call.inputs.absolute(word);
  if (call.inputs.file(folder)?.isDirectory() === false) {
    throw usageError(`${folder} is not a folder`, "--output takes the folder to write into.");
  }
  return folder;
}

export function outputRegistry(call: Call): Layer {
  const { inputs, reporter } = call;
  const home = inputs.home();
  const root = outputFolder(call) ?? (home && localRegistry(home));
  if (!root) throw usageError("there is no home folder to hold ~/.wiz/registry", "Name a registry with --output.");
  if (!inputs.file(root)) return memoryLayer(root, []);
  const onProgress = (done: number, total: number): void => reporter.progress(`Reading ${root}`, done, total);
  return openRegistry(root, { inputs, cache: call.session.cache, onProgress }).layer;
}

/** Throws unless the user lets every file be replaced that would be. */
export function permitOverwriting(call: Call, placements: readonly Placement[]): void {
  const files = placements.filter(({ state }) => state === "differs").map(({ file }) => file);
  if (files.length === 0 || call.flag("overwrite")) return;
  const more = files.length > MAX_LISTED ? [`and ${files.length - MAX_LISTED} more`] : [];
  const message =
    files.length === 1
      ? `${files[0]} exists, with other content`
      : [`${files.length} files exist, with other content:`, ...files.slice(0, MAX_LISTED), ...more].join("\n  ");
  if (confirm(`${message}\nOverwrite?`, false)) return;
  throw new WizError(message, { code: "file-exists", hint: "Nothing was changed. Add --overwrite to replace it." });
}

/** "wiz view" shows paths in snapshots, but locks and running jobs count on those, and a sync would drop the change. */
function refuseSnapshots({ inputs }: Call, placements: readonly Placement[]): void {
  const home = inputs.home();
  const inside = home && placements.find(({ file }) => isInside(file, snapshotStore(home)));
  if (!inside) return;
  throw new WizError(`${inside.file} is in the snapshot of a git registry, which never changes`, {
    code: "unwritable-file",
    hint: 'Change the repository and run "wiz registry sync", or write to another registry with --output.',
  });
}

export function write(call: Call, placements: readonly Placement[]): void {
  refuseSnapshots(call, placements);
  writePlacements(placements, (done, total) => call.reporter.progress("Updating the registry", done, total));
}

export function writeAndTell(call: Call, placements: readonly Placement[]): void {
  write(call, placements);
  for (const { file, state } of placements) {
    call.reporter.note(`${{ new: "Wrote", differs: "Updated", same: "No change to" }[state]} ${file}`);
  }
}

/** A line to paste. It names the registry if wiz would not look there by itself. */
export function useLine(call: Call, registry: string, words: readonly string[]): string {
  const { settings, inputs } = call;
  const home = inputs.home();
  const known = [...(settings.paths("registry.paths") ?? []), home && localRegistry(home)].includes(registry);
  return ["wiz", ...(known ? [] : ["-add", registry]), "use", ...words].map(posixQuoteIfNeeded).join(" ");
}
