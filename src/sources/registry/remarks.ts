// What a valid definition says that its author is unlikely to have meant.
import type { Definition, DefinitionData, VariantData } from "../../core/model/definition.ts";
import type { Layer } from "../../core/model/layer.ts";
import { packageId } from "../../core/model/package.ts";
import { keyOf } from "../../core/model/version.ts";
import type { DataPath } from "../../support/data.ts";
import { repeatedKeys, type JsonDocument } from "../../support/files/json.ts";
import { TILDE_HINT, startsPathWithTilde } from "../../support/text/tilde.ts";
import { systemKey } from "./file-name.ts";

export interface Remark {
  readonly kind: "repeated-key" | "tilde" | "duplicate-package";
  readonly line?: number;
  readonly reason: string;
  readonly hint: string;
}

/** A shell would expand it here, at the start of a word and outside quotes. */
function startsWordWithTilde(alias: string): boolean {
  return /(^|\s)~([\w.-]*\/|\s|$)/.test(alias.replace(/\\.|'[^']*'|"(\\.|[^"\\])*"/gs, "_"));
}

function tildesIn(part: VariantData & { "install-root"?: string }, above: DataPath): DataPath[] {
  const keysWith = (values: object | undefined, test: (text: string) => boolean): string[] =>
    Object.entries(values ?? {}).flatMap(([key, value]) => (typeof value === "string" && test(value) ? key : []));
  const locations = { "install-root": part["install-root"], "install-location": part["install-location"] };
  return [
    ...keysWith(locations, (text) => text.startsWith("~")).map((key) => [...above, key]),
    ...keysWith(part.environ, startsPathWithTilde).map((key) => [...above, "environ", key]),
    ...keysWith(part.command, startsWordWithTilde).map((key) => [...above, "command", key]),
  ];
}

function tildes(document: JsonDocument, data: DefinitionData): Remark[] {
  if (!/~(?!=)/.test(document.text)) return [];
  const written = Object.hasOwn(document.value as object, "variant") ? "variant" : "variants";
  const paths = [...tildesIn(data, []), ...(data.variants ?? []).flatMap((part, i) => tildesIn(part, [written, i]))];
  return paths.map((path) => {
    const reason = `the ~ in "${path.at(-1)}" is not expanded`;
    const hint = path.length % 2 === 1 ? TILDE_HINT : `${TILDE_HINT} If a ~ is meant, write { "literal": "TEXT" }.`;
    return { kind: "tilde", line: document.lineOf(path), reason, hint };
  });
}

export function remarksOnText(document: JsonDocument, data: DefinitionData): Remark[] {
  const repeated = repeatedKeys(document).map(({ line, reason, hint }): Remark => ({
    kind: "repeated-key",
    line,
    reason,
    hint,
  }));
  return [...repeated, ...tildes(document, data)];
}

/** A higher layer replaces a definition on purpose. In one layer, the file that sorts last does, which may be a backup. */
export function remarksOnRivals(layer: Layer, definition: Definition): Remark[] {
  const stack = layer.stack(definition.name);
  if (!stack || stack.ranked) return [];
  const identity = ({ version, system }: Definition): string => `${keyOf(version)} ${systemKey(system)}`;
  const differs = (other: Definition): boolean => JSON.stringify(other.data) !== JSON.stringify(definition.data);
  const rivals = stack.definitions().filter((d) => !d.disabled && identity(d) === identity(definition) && differs(d));
  return rivals.map(({ source }) => ({
    kind: "duplicate-package",
    reason: `it hides ${source.file}, which also defines ${packageId(definition)}`,
    hint: "Remove one, or change its version. A backup can go in a hidden folder, or end in .bak.",
  }));
}
