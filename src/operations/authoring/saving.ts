// What the commands that write definitions have in common.
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { memoryLayer, type Layer } from "../../core/model/layer.ts";
import { Session } from "../../session/session.ts";
import { snapshotStore } from "../../sources/registry/added.ts";
import { examineDefinition } from "../../sources/registry/definition-file.ts";
import { localRegistry } from "../../sources/registry/discover.ts";
import { describeProblem, openRegistry } from "../../sources/registry/open.ts";
import { WizError, orNothing, usageError } from "../../support/errors.ts";
import { isInside } from "../../support/files/folders.ts";
import { Inputs } from "../../support/files/inputs.ts";
import { writePlacements, type Placement } from "./placement.ts";

const MAX_LISTED = 10;

export interface SaveOptions {
  /** The folder or registry to write into, which need not exist yet. */
  readonly output: string | undefined;
  readonly overwrite: boolean;
  /** Asks the user. False where there is nobody to ask. */
  readonly confirm: (question: string, usual: boolean) => boolean;
}

export type Saved = readonly Placement[];

/** A definition that was saved, and how to ask for it. */
export interface Created {
  readonly placements: Saved;
  readonly registry: string;
  readonly request: string;
}

export function outputFolder({ inputs }: Session, { output }: SaveOptions): string | undefined {
  const folder = output === undefined ? undefined : inputs.absolute(output);
  if (folder && inputs.file(folder)?.isDirectory() === false) {
    throw usageError(`${folder} is not a folder`, "--output takes the folder to write into.");
  }
  return folder;
}

export function outputRegistry(session: Session, options: SaveOptions): Layer {
  const { inputs, reporter } = session;
  const home = inputs.home();
  const root = outputFolder(session, options) ?? (home && localRegistry(home));
  if (!root) throw usageError("there is no home folder to hold ~/.wiz/registry", "Name a registry with --output.");
  if (!inputs.file(root)) return memoryLayer(root, []);
  const onProgress = (done: number, total: number): void => reporter.progress?.(`Reading ${root}`, done, total);
  return openRegistry(root, { inputs, cache: session.cache, onProgress }).layer;
}

/** Throws unless the user lets every file be replaced that would be. */
function permitOverwriting(placements: readonly Placement[], { overwrite, confirm }: SaveOptions): void {
  const files = placements.filter(({ state }) => state === "differs").map(({ file }) => file);
  if (files.length === 0 || overwrite) return;
  const more = files.length > MAX_LISTED ? [`and ${files.length - MAX_LISTED} more`] : [];
  const message =
    files.length === 1
      ? `${files[0]} exists, with other content`
      : [`${files.length} files exist, with other content:`, ...files.slice(0, MAX_LISTED), ...more].join("\n  ");
  if (confirm(`${message}\nOverwrite?`, false)) return;
  throw new WizError(message, { code: "file-exists", hint: "Nothing was changed. Add --overwrite to replace it." });
}

/** What is amiss with them is no concern of a command that only writes. */
export function registriesInUse(session: Session, options = session.options): string[] {
  // The session's own inputs remember a registry as missing after a write has made it.
  const inputs = new Inputs(session.inputs.environment, session.inputs.folder);
  const locations = orNothing(() => new Session(inputs, session.settings, options, { warn() {} }).locations()) ?? [];
  return locations.filter(({ role }) => role !== "example").map(({ path }) => path);
}

/** A strict umask, or a folder that does not pass its group on, keeps a new file from the team. */
function isKeptFromTeam(file: string): boolean {
  const [own, folder] = [statSync(file), statSync(dirname(file))];
  const isShared = folder.mode & 0o020 && folder.gid !== process.getgid!();
  return Boolean(isShared && !(own.mode & 0o004) && !(own.mode & 0o040 && own.gid === folder.gid));
}

/** `guarded` are those that replace a file only with leave. */
export function save(session: Session, placements: Saved, options: SaveOptions, guarded = placements): Saved {
  const { inputs, reporter } = session;
  permitOverwriting(guarded, options);
  const home = inputs.home();
  // "wiz view" shows paths in snapshots, but locks and running jobs count on those, and a sync would drop the change.
  const inside = home && placements.find(({ file }) => isInside(file, snapshotStore(home)));
  if (inside) {
    throw new WizError(`${inside.file} is in the snapshot of a git registry, which never changes`, {
      code: "unwritable-file",
      hint: 'Change the repository and run "wiz registry sync", or write to another registry with --output.',
    });
  }
  writePlacements(placements, { reporter, registries: registriesInUse(session) });
  for (const { file, text, state } of placements) {
    if (state === "new" && isKeptFromTeam(file)) {
      reporter.warn(`the group that shares its folder cannot read ${file}. To let all read it, run: chmod a+r ${file}`);
    }
    // A frozen script is no definition.
    const remarks = orNothing(() => examineDefinition(text, file).remarks) ?? [];
    for (const remark of remarks) reporter.warn(describeProblem("", { path: file, ...remark }));
  }
  return placements;
}
