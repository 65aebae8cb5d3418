import { toDefinition, type Definition } from "../../core/model/definition.ts";
import { groupBy, haystack, memoryLayer } from "../../core/model/layer.ts";
import { qualify } from "../../core/model/request.ts";
import { byCodePoint } from "../../support/text/order.ts";
import { readEntry } from "./entries.ts";
import {
  FIRST_LINE_BYTES,
  INDEX_VERSION,
  bucketOf,
  type Body,
  type BucketEntry,
  type Extent,
  type FileRecord,
  type Header,
  type NameRecord,
} from "./index-format.ts";
import type { IndexReader } from "./index-reader.ts";
import { Records, addName, firstLine } from "./index-writer.ts";
import type { Remark } from "./remarks.ts";
import type { FoundFile } from "./scan.ts";

/** With more files changed than this, or with more than half as much again left behind, an index is written anew. */
const MOST_CHANGES = 200;
const MOST_WASTE = 0.5;

/**
 * A cached index brought up to date after a few changes, or undefined if it should be written anew. The records of
 * other names stay where they are and are not decoded. Those of the changed names are added behind them.
 */
export function updatedIndex(
  root: string,
  files: readonly FoundFile[],
  old: IndexReader,
  oldFiles: readonly FileRecord[],
): Buffer | undefined {
  const { header } = old;
  const outdated = new Map(oldFiles.map((record) => [record[0], record]));
  const current = files.map(({ path, stamp }) => {
    const record = outdated.get(path);
    return stamp !== "" && record?.[1] === stamp && outdated.delete(path) ? record : undefined;
  });
  const changed = files.filter((_, i) => !current[i]);
  const tail = header.buckets[0]!;
  if (changed.length + outdated.size > MOST_CHANGES || (header.added ?? 0) > (tail - (header.added ?? 0)) * MOST_WASTE)
    return undefined;

  const entries = new Map(changed.map((file) => [file.path, readEntry(root, file)]));
  const bodies = [...entries.values()].flatMap((e): Body[] => ("data" in e ? [[e.path, e.data, e.remarks]] : []));
  const gone = [...outdated.values()].flatMap(([, , body]) => (body ? [old.record<Body>(body)] : []));
  const affected = new Set([...bodies, ...gone].map(([, data]) => qualify(data.namespace, data.identifier)));
  const buckets = header.buckets.slice(1).map((_, position) =>
    old.between<BucketEntry[]>(header.buckets, position).filter(([identifier, namespace, ...extent]) => {
      if (!affected.has(qualify(namespace, identifier))) return true;
      const offsets = old.record<NameRecord>(extent).bodies;
      for (let i = 1; i < offsets.length; i++) {
        const body = old.between<Body>(offsets, i - 1);
        if (!outdated.has(body[0])) bodies.push(body);
      }
      return false;
    }),
  );

  bodies.sort((a, b) => byCodePoint(a[0], b[0]));
  const definitions = bodies.map(([file, data]): Definition => toDefinition(data, { registry: "", file }));
  const remarks = new Map(
    bodies.flatMap(([path, , own]): [string, readonly Remark[]][] => (own?.length ? [[path, own]] : [])),
  );
  const byName = groupBy(definitions, ({ name }) => name);
  const layer = memoryLayer("", definitions);
  const records = new Records(tail);
  const extents = new Map<string, Extent>();
  for (const group of byName.values()) {
    const { identifier, namespace } = group[0]!;
    buckets[bucketOf(identifier, buckets.length)]!.push([
      identifier,
      namespace,
      ...addName(records, group, extents, remarks),
    ]);
  }

  const stays = (name: string): boolean => !affected.has(name);
  const names = old.record<string[]>(header.names);
  const aliases = new Map(
    old.record<[string, string[]][]>(header.aliases).map(([alias, all]) => [alias, all.filter(stays)]),
  );
  for (const [alias, definers] of layer.aliases()) aliases.set(alias, [...(aliases.get(alias) ?? []), ...definers]);
  const fileList = files.map(({ path }, i): FileRecord => {
    const stamp = current[i]?.[1] ?? entries.get(path)!.stamp;
    const body = extents.get(path) ?? current[i]?.[2];
    return body ? [path, stamp, body] : [path, stamp];
  });
  const problems = [
    ...header.problems.filter(({ path }) => !outdated.has(path)),
    ...[...entries.values()].flatMap((entry) => ("problem" in entry ? entry.problem : [])),
  ];
  const next: Header = {
    owner: header.owner,
    definitions: files.length - problems.length,
    depth: files.reduce((deepest, { path }) => Math.max(deepest, path.split("/").length - 1), 0),
    unsettled: fileList.some(([, stamp]) => stamp === ""),
    added: (header.added ?? 0) + records.end - tail,
    problems: problems.sort((a, b) => byCodePoint(a.path, b.path)),
    autoUse: [...header.autoUse.filter(stays), ...layer.autoUseNames()],
    buckets: [...buckets.map((bucket) => records.add(bucket)[0]), records.end],
    names: records.add([...names.filter(stays), ...byName.keys()]),
    haystacks: records.add([
      ...old.record<string[]>(header.haystacks).filter((_, i) => stays(names[i]!)),
      ...[...byName.values()].map(haystack),
    ]),
    aliases: records.add([...aliases].filter(([, definers]) => definers.length > 0)),
    files: records.add(fileList),
  };
  const [offset] = records.add(next);
  const first = Buffer.from(firstLine(INDEX_VERSION, offset, records.end));
  return Buffer.concat([first, old.bytes().subarray(FIRST_LINE_BYTES, tail), Buffer.from(records.lines.join(""))]);
}
