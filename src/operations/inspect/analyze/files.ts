import { join } from "node:path";
import { Catalog, type Skipped } from "../../../core/model/catalog.ts";
import type { Layer } from "../../../core/model/layer.ts";
import { packageId } from "../../../core/model/package.ts";
import { splitName } from "../../../core/model/request.ts";
import { describeWantedSystem, type System } from "../../../core/model/system.ts";
import type { OpenedRegistry } from "../../../session/session.ts";
import type { OnProgress } from "../../../sources/registry/entries.ts";
import { sealChanges, type Agreement } from "../../../sources/registry/seal.ts";
import { listed } from "../../../support/text/near.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import { finding, type Finding, type NameFilter } from "./finding.ts";

const SEAL_FAULTS = {
  added: "this file was added after the registry was sealed, so nobody sees it",
  changed: "this file changed after the registry was sealed, so everybody sees its old content",
  removed: "this file was removed after the registry was sealed, so everybody still sees it",
  damaged: "the index is damaged",
};

export function invalidFiles({ path: root, problems, examine }: OpenedRegistry): Finding[] {
  return (examine?.() ?? problems).map(({ path, line, reason, hint }) =>
    finding("invalid-file", { file: join(root, path), line }, reason, hint),
  );
}

/** The seal of another format's registry notices new releases by itself. */
export function outdatedSeal(
  { path: root, sealed, format }: OpenedRegistry,
  onProgress: OnProgress,
  agreement?: Agreement,
): Finding[] {
  return (sealed && !format ? sealChanges(root, onProgress, agreement) : []).map(({ path, change }) =>
    finding("outdated-seal", { file: join(root, path) }, SEAL_FAULTS[change], `Run: wiz index ${root}`),
  );
}

function replacedIn(layer: Layer, system: System | undefined, name: string): Skipped[] {
  return new Catalog([layer], system)
    .skipped(splitName(name).identifier)
    .filter(({ definition, reason }) => reason === "replaced" && definition.name === name);
}

/** A higher layer replaces a definition on purpose. In one layer, only the names of the files decide. */
function duplicatePackages(layer: Layer, system: System | undefined, name: string): Finding[] {
  const duplicates = replacedIn(layer, undefined, name);
  const files = new Set(duplicates.map(({ definition }) => definition.source.file));
  const overlaps = replacedIn(layer, system, name).filter(({ definition }) => !files.has(definition.source.file));
  return [
    ...duplicates.map(({ definition, replacedBy }) => {
      const message = `${packageId(definition)} is also defined in ${replacedBy!.source.file}, which replaces this file`;
      return finding("duplicate-package", definition.source, message, "Remove one, or change its version.");
    }),
    ...overlaps.map(({ definition, replacedBy }) => {
      const rival = `${replacedBy!.source.file}, which is for ${describeWantedSystem(replacedBy!.system)}`;
      const message = `on this system, ${packageId(definition)} is replaced by ${rival}`;
      return finding("overlapping-systems", definition.source, message, "The file whose path sorts last wins.");
    }),
  ];
}

/** What is wrong in one registry's files for one name. */
export function faultsInFiles(
  { layer, remarksOn }: Pick<OpenedRegistry, "layer" | "remarksOn">,
  system: System | undefined,
  name: string,
): Finding[] {
  const stack = layer.stack(name);
  const doubts = (stack?.definitions() ?? []).flatMap((definition) =>
    (remarksOn?.(definition) ?? [])
      .filter(({ kind }) => kind !== "duplicate-package")
      .map(({ kind, line, reason, hint }) => finding(kind, { file: definition.source.file, line }, reason, hint)),
  );
  return stack && !stack.ranked ? [...doubts, ...duplicatePackages(layer, system, name)] : doubts;
}

export function duplicateAliases(layer: Layer, system: System, wanted: NameFilter): Finding[] {
  const catalog = new Catalog([layer], system);
  const aliases = [...layer.aliases()].sort(([a], [b]) => byCodePoint(a, b));
  return aliases.flatMap(([alias, written]) => {
    const definers = written.length > 1 ? catalog.definersOf(alias) : [];
    const names = [...new Set(definers.map(({ name }) => name))];
    if (names.length < 2 || !names.some(wanted)) return [];
    const last = definers.at(-1)!;
    const message = `${listed(names)} define the alias "${alias}", and in this layer ${last.name} wins`;
    return finding("duplicate-alias", last.source, message, "Rename one, or move the winner to a higher layer.");
  });
}
