import { parseRequest, qualify, type Request } from "./request.ts";

export interface SystemData {
  platform?: string;
  arch?: string;
  os?: string;
}

/** Text with variables in it, or text in which nothing is expanded. */
export type PieceData = string | { literal: string };

/** The pieces of a `join` follow each other with nothing between. */
export type ValueData = PieceData | { join: PieceData[] };

/** The keys that a definition and a variant have in common. */
interface PartData<Value = ValueData> {
  identifier: string;
  "install-location"?: string;
  environ?: Record<string, Value>;
  unset?: string[];
  command?: Record<string, Extract<Value, PieceData>>;
  requirements?: string[];
  constraints?: string[];
  conflicts?: string[];
}

export type VariantData<Value = ValueData> = PartData<Value>;

/** A valid definition as JSON, in its usual spellings. */
export interface DefinitionData<Value = ValueData> extends PartData<Value> {
  namespace?: string;
  version?: string;
  description?: string;
  system?: SystemData;
  "install-root"?: string;
  conditions?: string[];
  variants?: VariantData<Value>[];
  "auto-use"?: boolean;
  disabled?: boolean;
}

export interface Source {
  readonly registry: string;
  /** An absolute path. */
  readonly file: string;
}

export interface Variant {
  readonly identifier: string;
  readonly installLocation: string | undefined;
  readonly environ: Readonly<Record<string, ValueData>>;
  readonly unset: readonly string[];
  readonly command: Readonly<Record<string, PieceData>>;
  readonly requirements: readonly Request[];
  readonly constraints: readonly Request[];
  readonly conflicts: readonly Request[];
}

export interface Definition extends Variant {
  /** The identifier with its namespace. */
  readonly name: string;
  /** Empty if there is none. */
  readonly namespace: string;
  readonly version: string | undefined;
  readonly description: string | undefined;
  readonly system: SystemData | undefined;
  readonly installRoot: string | undefined;
  readonly conditions: readonly Request[];
  readonly variants: readonly Variant[];
  readonly autoUse: boolean;
  readonly disabled: boolean;
  readonly source: Source;
  readonly data: DefinitionData;
}

type RequestParser = (text: string) => Request;

const NO_REQUESTS: readonly Request[] = [];
const NO_NAMES: readonly string[] = [];
const NO_ENTRIES: Readonly<Record<string, string>> = {};

function toVariant(data: PartData, parse: RequestParser): Variant {
  return {
    identifier: data.identifier,
    installLocation: data["install-location"],
    environ: data.environ ?? NO_ENTRIES,
    unset: data.unset ?? NO_NAMES,
    command: data.command ?? NO_ENTRIES,
    requirements: data.requirements?.map((text) => parse(text)) ?? NO_REQUESTS,
    constraints: data.constraints?.map((text) => parse(text)) ?? NO_REQUESTS,
    conflicts: data.conflicts?.map((text) => parse(text)) ?? NO_REQUESTS,
  };
}

/** Takes data that is already valid. A foreign format passes the parser of its own requirements. */
export function toDefinition(data: DefinitionData, source: Source, parse: RequestParser = parseRequest): Definition {
  return Object.assign(toVariant(data, parse), {
    name: qualify(data.namespace, data.identifier),
    namespace: data.namespace ?? "",
    version: data.version,
    description: data.description,
    system: data.system,
    installRoot: data["install-root"],
    conditions: data.conditions?.map((text) => parse(text)) ?? NO_REQUESTS,
    variants: data.variants?.map((variant) => toVariant(variant, parse)) ?? [],
    autoUse: data["auto-use"] ?? false,
    disabled: data.disabled ?? false,
    source,
    data,
  });
}

export function pieceText(piece: PieceData): string {
  return typeof piece === "string" ? piece : piece.literal;
}

/** Whether it unsets nothing and has only text for values, which is all that format 1 of a lock or an index holds. */
export function isPlain({ environ, unset, command }: Pick<Variant, "environ" | "unset" | "command">): boolean {
  const isText = (value: ValueData): boolean => typeof value === "string";
  return unset.length === 0 && Object.values(environ).every(isText) && Object.values(command).every(isText);
}

/** The aliases of a definition and of its variants. */
export function aliasesOf(definition: Definition): string[] {
  return [...new Set([definition, ...definition.variants].flatMap((part) => Object.keys(part.command)))];
}

/** The texts in which a search looks. */
export function searchableTexts(definition: Definition): string[] {
  return [definition.name, definition.version ?? "", definition.description ?? "", ...aliasesOf(definition)];
}
