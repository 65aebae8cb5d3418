import { existsSync } from "node:fs";
import { join } from "node:path";
import type { DefinitionData } from "../../core/model/definition.ts";
import type { Layer } from "../../core/model/layer.ts";
import { qualify } from "../../core/model/request.ts";
import { keyOf } from "../../core/model/version.ts";
import { readDefinition } from "../../sources/registry/definition-file.ts";
import type { OnProgress } from "../../sources/registry/entries.ts";
import { definitionFileName, systemKey } from "../../sources/registry/file-name.ts";
import { resealAround } from "../../sources/registry/seal.ts";
import { WizError, orNothing } from "../../support/errors.ts";
import { writeAtomically } from "../../support/files/atomic.ts";
import { readText } from "../../support/files/text.ts";
import { labelOf, movedTo, type Draft } from "./draft.ts";

/** A text and the file that it is meant for. */
export interface Placement {
  readonly file: string;
  readonly text: string;
  /** How the text compares with what is there. */
  readonly state: "new" | "same" | "differs";
}

export function placement({ file, text }: { file: string; text: string }): Placement {
  const state = !existsSync(file) ? "new" : orNothing(() => readText(file)) === text ? "same" : "differs";
  return { file, text, state };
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

/** Writes those that change something, and then seals again any sealed registry that holds one. */
export function writePlacements(placements: readonly Placement[], onProgress?: OnProgress): void {
  const done: string[] = [];
  try {
    for (const [i, { file, text, state }] of placements.entries()) {
      onProgress?.(i, placements.length);
      if (state !== "same") writeAtomically(file, text);
      done.push(file);
    }
  } catch (error) {
    if (done.length === 0 || !(error instanceof WizError)) throw error;
    const hint = `The ${done.length} before it were written. Check that its folder is writable and has room.`;
    throw new WizError(error.message, { code: error.code, hint });
  } finally {
    // Also for a file that was the same: an earlier run may have been stopped before it came to this.
    resealAround(done, onProgress);
  }
}
