import { aliasesOf, pieceText, type Definition, type SystemData } from "../../core/model/definition.ts";
import { packageId } from "../../core/model/package.ts";
import { listPackages, type AliasEntry, type Scope } from "./listing.ts";

/** A definition in a listing. `--json` prints this. */
export interface PackageRow {
  readonly id: string;
  readonly name: string;
  readonly version: string | null;
  readonly variants: readonly string[];
  readonly aliases: readonly string[];
  readonly description: string | null;
  readonly system: SystemData | null;
  readonly registry: string;
  readonly file: string;
}

export interface AliasRow {
  readonly alias: string;
  readonly request: string | null;
  /** As written, in the first variant that has it. */
  readonly command: string;
  readonly package: PackageRow;
}

export function packageRow(definition: Definition): PackageRow {
  return {
    id: packageId(definition),
    name: definition.name,
    version: definition.version ?? null,
    variants: definition.variants.map(({ identifier }) => identifier),
    aliases: aliasesOf(definition),
    description: definition.description ?? null,
    system: definition.system ?? null,
    registry: definition.source.registry,
    file: definition.source.file,
  };
}

/** Reading a registry's headlines pays when one in so many of its names is wanted. */
const HEADLINE_SHARE = 16;

/** The rows of those of these names that can be had without decoding a definition. */
export function preparedRows(
  { catalog: { layers }, allVersions }: Scope,
  names: readonly string[],
): Map<string, PackageRow> {
  const rows = new Map<string, PackageRow>();
  for (const layer of allVersions ? [] : layers) {
    if (!layer.headlines || names.length * HEADLINE_SHARE < layer.names().length) continue;
    const [headlines, others, registry] = [layer.headlines(), layers.filter((other) => other !== layer), layer.path];
    for (const name of names) {
      const headline = headlines.get(name);
      if (!headline || others.some((other) => other.stack(name))) continue;
      const { 0: path, 1: version, 2: description, 3: variants, 4: aliases } = headline;
      const id = version === null ? name : `${name}==${version}`;
      rows.set(name, {
        id,
        name,
        version,
        variants,
        aliases,
        description,
        system: null,
        registry,
        file: `${registry}/${path}`,
      });
    }
  }
  return rows;
}

export function packageRows(scope: Scope): PackageRow[] {
  const names = scope.catalog.names();
  const prepared = preparedRows(scope, names);
  return names.flatMap((name) => prepared.get(name) ?? listPackages(scope, [name]).map(packageRow));
}

export function aliasRow({ alias, request, definition }: AliasEntry): AliasRow {
  const [first, ...others] = definition.variants;
  const part = [first, definition, ...others].find((one) => one && Object.hasOwn(one.command, alias))!;
  return { alias, request: request ?? null, command: pieceText(part.command[alias]!), package: packageRow(definition) };
}
