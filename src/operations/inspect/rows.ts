import { aliasesOf, pieceText, type Definition, type SystemData } from "../../core/model/definition.ts";
import { packageId } from "../../core/model/package.ts";
import type { AliasEntry } from "./listing.ts";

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

export function aliasRow({ alias, request, definition }: AliasEntry): AliasRow {
  const [first, ...others] = definition.variants;
  const part = [first, definition, ...others].find((one) => one && Object.hasOwn(one.command, alias))!;
  return { alias, request: request ?? null, command: pieceText(part.command[alias]!), package: packageRow(definition) };
}
