import fs from "node:fs";
import { join } from "node:path";
import type { DefinitionData, VariantData } from "../../../core/model/definition.ts";
import { NO_SLOT } from "../../../sources/formats/homelinux/recipe.ts";
import { readDefinition } from "../../../sources/registry/definition-file.ts";
import { definitionFileName } from "../../../sources/registry/file-name.ts";
import { WizError } from "../../../support/errors.ts";
import { writeAtomically } from "../../../support/files/atomic.ts";
import { isInside } from "../../../support/files/folders.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import type { BuildRecord, Store } from "./store.ts";

/** What decides the files of a build's definitions. */
export type Identity = Pick<BuildRecord, "name" | "slot" | "definitionVersion">;

type Head = Required<Pick<DefinitionData, "namespace" | "identifier" | "version">>;

/**
 * An environment holds one package of each name, so a slot has a name of its own, `NAME@SLOT`, which comes first here.
 * The plain name then only leads to it.
 */
function headsOf({ name, slot, definitionVersion: version }: Identity): Head[] {
  const [namespace, identifier] = name.split("/") as [string, string];
  const plain = { namespace, identifier, version };
  return slot === NO_SLOT ? [plain] : [{ ...plain, identifier: `${identifier}@${slot}` }, plain];
}

function requestTo({ namespace, identifier, version }: Head, variant: string): string {
  return `${namespace}::${identifier}[${variant}]==${version}`;
}

/** The request for `wiz use` that gives this very build. */
export function exactRequest(record: BuildRecord): string {
  return requestTo(headsOf(record).at(-1)!, record.variant);
}

function slotRequest(record: BuildRecord): string {
  return requestTo(headsOf(record)[0]!, record.variant);
}

function toVariant(store: Store, record: BuildRecord, head: Head): VariantData {
  const common = { identifier: record.variant, "install-location": store.prefix(record.id) };
  if (head.identifier !== headsOf(record)[0]!.identifier) return { ...common, requirements: [slotRequest(record)] };
  const environ = Object.entries(record.paths).map(([name, folders]) => {
    const own = folders.map((folder) => join("${INSTALL_LOCATION}", folder));
    return [name, [...own, `\${${name}}`].join(":")] as const;
  });
  const requirements = record.needs.flatMap((id) => store.record(id) ?? []).map(slotRequest);
  return {
    ...common,
    ...(environ.length > 0 && { environ: Object.fromEntries(environ) }),
    ...(requirements.length > 0 && { requirements }),
    ...(record.conflicts.length > 0 && { conflicts: [...record.conflicts] }),
  };
}

/** Throws if a definition of this build would replace a file that no build in this store wrote. */
export function refuseForeignDefinitions(store: Store, registry: string, identity: Identity): void {
  for (const file of headsOf(identity).map((head) => join(registry, definitionFileName(head)))) {
    if (!fs.existsSync(file)) continue;
    const { variants = [] } = readDefinition(file);
    if (variants.length > 0 && variants.every((v) => isInside(v["install-location"] ?? "", store.root))) continue;
    const hint = "Move that file away, or choose another registry with --output.";
    throw new WizError(`${file} exists, and is not from a build in ${store.root}`, { code: "exists", hint });
  }
}

/**
 * Makes a version's definitions in a registry agree with the records, and returns the files that changed.
 * Each build is a variant: those asked for by name first, then the newest.
 */
export function writeDefinitions(
  store: Store,
  registry: string,
  identity: Identity,
  records: readonly BuildRecord[],
): string[] {
  return headsOf(identity).flatMap((head) => {
    const name = definitionFileName(head);
    const file = join(registry, name);
    const builds = records
      .filter((record) => record.name === identity.name && record.registries.includes(registry))
      .filter((record) => headsOf(record).some((other) => definitionFileName(other) === name))
      .sort((a, b) => Number(b.requested) - Number(a.requested) || byCodePoint(b.builtAt, a.builtAt));
    const variants = builds.map((record) => toVariant(store, record, head));
    const old = fs.existsSync(file) ? fs.readFileSync(file, "utf8") : undefined;
    const data = builds[0] && { ...head, description: builds[0].description, variants };
    const text = data && `${JSON.stringify(data, null, 2)}\n`;
    if (text === old) return [];
    if (text === undefined) fs.rmSync(file);
    else writeAtomically(file, text);
    return [file];
  });
}
