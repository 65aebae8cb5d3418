import { existsSync } from "node:fs";
import { join } from "node:path";
import type { DefinitionData } from "../../core/model/definition.ts";
import type { Layer } from "../../core/model/layer.ts";
import { qualify } from "../../core/model/request.ts";
import { keyOf } from "../../core/model/version.ts";
import { changeFiles, type ChangeOptions } from "../../sources/registry/change.ts";
import { readDefinition } from "../../sources/registry/definition-file.ts";
import { definitionFileName, systemKey } from "../../sources/registry/file-name.ts";
import { WizError, orNothing } from "../../support/errors.ts";
import { refuseReadOnly, writeAtomically } from "../../support/files/atomic.ts";
import { readText } from "../../support/files/text.ts";
import type { Reporter } from "../../support/reporter.ts";
import { labelOf, movedTo, type Draft } from "./draft.ts";

const MAX_ATTEMPTS = 50;

/** A text and the file that it is meant for. */
export interface Placement {
  readonly file: string;
  readonly text: string;
  /** How the text compares with what is there. */
  readonly state: "new" | "same" | "differs";
  /** The text that it is meant to replace. Undefined if there is none that can be read. */
  readonly before: string | undefined;
}

const textIn = (file: string): string | undefined => orNothing(() => readText(file));

export function placement({ file, text }: { file: string; text: string }, before = textIn(file)): Placement {
  const state = before === text ? "same" : before !== undefined || existsSync(file) ? "differs" : "new";
  return { file, text, state, before };
}

export function changedMeanwhile(file: string): WizError {
  return new WizError(`${file} was changed by someone else while you edited it`, { code: "edit-conflict" });
}

/** Works out a change anew for as long as someone else gets to its files first. */
export function untilUndisturbed<T>(change: () => T): T {
  for (let attempt = 1; ; attempt++) {
    try {
      return change();
    } catch (error) {
      if (!(error instanceof WizError) || error.code !== "edit-conflict" || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}

/** The same for definitions of which one would replace the other. */
function identityOf({ namespace, identifier, version, system }: DefinitionData): string {
  return JSON.stringify([qualify(namespace, identifier), keyOf(version), systemKey(system)]);
}

/** `a::b` and `a-b` are due the same file name, so the later gets a number. */
function freeFile(root: string, data: DefinitionData, taken: ReadonlySet<string>): string {
  for (let n = 1; ; n++) {
    const file = join(root, definitionFileName(data).replace(/\.json$/, n > 1 ? `_${n}$&` : "$&"));
    if (taken.has(file.toLowerCase())) continue;
    const held = orNothing(() => readDefinition(file));
    if (!held || identityOf(held) === identityOf(data)) return file;
  }
}

/** Where each draft belongs in a registry: in the file that holds its package, whatever that is called, or a new one. */
export function placeInRegistry(drafts: readonly Draft[], registry: Layer): Placement[] {
  const sources = new Map<string, string>();
  const taken = new Set<string>();
  return drafts.map((draft) => {
    const { data } = draft;
    const identity = identityOf(data);
    if (sources.has(identity)) {
      const message = `${sources.get(identity)} and ${draft.file} both define ${labelOf(data)}`;
      throw new WizError(message, { code: "duplicate-definition", hint: "Give one of them. Nothing was changed." });
    }
    sources.set(identity, draft.file);
    const known = registry.stack(qualify(data.namespace, data.identifier))?.definitions();
    const holder = known?.findLast((definition) => identityOf(definition.data) === identity);
    const file = holder?.source.file ?? freeFile(registry.path, data, taken);
    taken.add(file.toLowerCase());
    return placement(movedTo(draft, file, registry.path));
  });
}

function writeAll(due: readonly Placement[], reporter: Reporter | undefined): void {
  const overtaken = due.find(({ file, before, text }) => ![before, text].includes(textIn(file)));
  if (overtaken) throw changedMeanwhile(overtaken.file);
  for (const [done, { file, text }] of due.entries()) {
    reporter?.progress?.("Updating the registry", done, due.length);
    try {
      writeAtomically(file, text);
    } catch (error) {
      if (done === 0 || !(error instanceof WizError)) throw error;
      const hint = `The ${done} before it were written. Check that its folder is writable and has room.`;
      throw new WizError(error.message, { code: error.code, hint });
    }
  }
}

/** Writes those that change something, and seals again any sealed registry that holds one. */
export function writePlacements(placements: readonly Placement[], options: ChangeOptions = {}): void {
  const due = placements.filter(({ state }) => state !== "same");
  for (const { file } of due) refuseReadOnly(file);
  // Also for a file that is the same: an earlier run may have been killed before it came to the seal.
  const files = placements.map(({ file }) => file);
  changeFiles(files, () => writeAll(due, options.reporter), options);
}
