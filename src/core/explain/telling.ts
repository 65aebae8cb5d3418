import type { Skipped } from "../model/catalog.ts";
import type { Definition } from "../model/definition.ts";
import { packageId, type Package } from "../model/package.ts";
import type { Request } from "../model/request.ts";
import type { LinkKind } from "../model/summary.ts";
import { describeSystem, describeWantedSystem } from "../model/system.ts";
import type { Scene } from "./scene.ts";
import { relativeTo, verbFor } from "./sentences.ts";

/** A scene, and the folder that its files are named from. */
export interface Telling extends Scene {
  readonly folder: string;
}

/** One part of an answer. */
export interface Section {
  readonly heading: string;
  readonly lines: readonly string[];
}

export function fileAfter({ folder }: Telling, { source }: Definition): string {
  return `(${relativeTo(folder, source.file)})`;
}

export function ruleSentence(telling: Telling, kind: LinkKind, owner: Package | undefined, request: Request): string {
  if (!owner) return `"${request.text}" is requested`;
  return `${owner.id} ${verbFor(kind)} ${request.text} ${fileAfter(telling, owner.definition)}`;
}

export function skippedSentence(telling: Telling, { definition, reason, replacedBy }: Skipped): string {
  const subject = `${packageId(definition)} ${fileAfter(telling, definition)}`;
  if (reason === "disabled") return `${subject} is disabled`;
  if (replacedBy) {
    const higher = replacedBy.source.registry === definition.source.registry ? "a later file" : "a higher layer";
    return `${subject} is replaced by ${higher} ${fileAfter(telling, replacedBy)}`;
  }
  return `${subject} is for ${describeWantedSystem(definition.system)}, and this is ${describeSystem(telling.catalog.system!)}`;
}
