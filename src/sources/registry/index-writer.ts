import { aliasesOf, isPlain, toDefinition, type Definition } from "../../core/model/definition.ts";
import { byVersion, groupBy, haystack, memoryLayer, type Headline } from "../../core/model/layer.ts";
import { summarise } from "../../core/model/summary.ts";
import { isPrerelease, parseVersion } from "../../core/model/version.ts";
import {
  FIRST_LINE_BYTES,
  INDEX_VERSION,
  bucketOf,
  type Body,
  type BucketEntry,
  type Entry,
  type Extent,
  type FileRecord,
  type Header,
  type NameRecord,
} from "./index-format.ts";
import type { Remark } from "./remarks.ts";

const NAMES_PER_BUCKET = 8;

export class Records {
  readonly lines: string[] = [];

  constructor(public end = FIRST_LINE_BYTES) {}

  add(record: unknown): Extent {
    const line = `${JSON.stringify(record)}\n`;
    const extent = [this.end, Buffer.byteLength(line)] as const;
    this.lines.push(line);
    this.end += extent[1];
    return extent;
  }
}

export function firstLine(version: number, headerOffset: number, size: number): string {
  return `${`wiz-index ${version} ${headerOffset} ${size}`.padEnd(FIRST_LINE_BYTES - 1)}\n`;
}

export function addName(
  records: Records,
  definitions: readonly Definition[],
  bodies: Map<string, Extent>,
  remarks: ReadonlyMap<string, readonly Remark[]>,
): Extent {
  const groups = byVersion(definitions);
  const ranked = groups.flat();
  const starts = ranked.map(({ source, data }) => {
    const own = remarks.get(source.file);
    const extent = records.add((own ? [source.file, data, own] : [source.file, data]) satisfies Body);
    bodies.set(source.file, extent);
    return extent[0];
  });
  const plain = groups.length === ranked.length && !ranked.some(({ disabled }) => disabled);
  const record: NameRecord = { summary: plain ? summarise(ranked) : undefined, bodies: [...starts, records.end] };
  return records.add(record);
}

function headlineOf(definitions: readonly Definition[]): [string, Headline][] {
  const groups = byVersion(definitions);
  if (groups.length < definitions.length || definitions.some(({ disabled, system }) => disabled || system)) return [];
  const ranked = groups.flat();
  const first =
    ranked.find(({ version }) => version === undefined || !isPrerelease(parseVersion(version)!)) ?? ranked[0]!;
  const variants = first.variants.map(({ identifier }) => identifier);
  return [
    [first.name, [first.source.file, first.version ?? null, first.description ?? null, variants, aliasesOf(first)]],
  ];
}

/** Takes entries in sorted path order. Every path in the result is relative, so a sealed registry can move. */
export function writeIndex(
  entries: readonly Entry[],
  owner: string,
  { apart, links }: Pick<Header, "apart" | "links"> = {},
): Buffer {
  const definitions = entries.flatMap((e) => ("data" in e ? toDefinition(e.data, { registry: "", file: e.path }) : []));
  const byName = groupBy(definitions, ({ name }) => name);
  const layer = memoryLayer("", definitions);
  const records = new Records();
  const bodies = new Map<string, Extent>();
  const remarks = new Map(entries.flatMap((e) => ("data" in e && e.remarks.length > 0 ? [[e.path, e.remarks]] : [])));

  const buckets = Array.from({ length: Math.ceil((byName.size + 1) / NAMES_PER_BUCKET) }, (): BucketEntry[] => []);
  for (const group of byName.values()) {
    const { identifier, namespace } = group[0]!;
    buckets[bucketOf(identifier, buckets.length)]!.push([
      identifier,
      namespace,
      ...addName(records, group, bodies, remarks),
    ]);
  }
  const fileRecord = ({ path, stamp }: Entry): FileRecord =>
    bodies.has(path) ? [path, stamp, bodies.get(path)] : [path, stamp];
  const header: Header = {
    owner,
    definitions: definitions.length,
    depth: entries.reduce((deepest, { path }) => Math.max(deepest, path.split("/").length - 1), 0),
    problems: entries.flatMap((entry) => ("problem" in entry ? entry.problem : [])),
    apart: apart?.length ? apart : undefined,
    links: links?.length ? links : undefined,
    unsettled: owner === "" ? undefined : entries.some(({ stamp }) => stamp === ""),
    autoUse: layer.autoUseNames(),
    buckets: [...buckets.map((bucket) => records.add(bucket)[0]), records.end],
    names: records.add([...byName.keys()]),
    haystacks: records.add([...byName.values()].map(haystack)),
    aliases: records.add([...layer.aliases()]),
    headlines: owner === "" ? records.add([...byName.values()].flatMap(headlineOf)) : undefined,
    files: records.add(entries.map(fileRecord)),
  };
  const [offset] = records.add(header);
  const isFormat1 = !header.apart && definitions.every((one) => isPlain(one) && one.variants.every(isPlain));
  const version = isFormat1 ? 1 : INDEX_VERSION;
  return Buffer.from(firstLine(version, offset, records.end) + records.lines.join(""));
}
