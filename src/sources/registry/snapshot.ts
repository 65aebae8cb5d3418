import { join } from "node:path";
import type { Definition } from "../../core/model/definition.ts";
import type { Layer } from "../../core/model/layer.ts";
import { SEAL_NAME } from "./index-format.ts";
import { IndexReader, type DamagedIndex } from "./index-reader.ts";
import { IndexedLayer, indexesOf, joinedLayer } from "./indexed-layer.ts";
import type { Remark } from "./remarks.ts";

/** One state of a registry as plain data, which a thread can be given. */
export interface Snapshot {
  readonly path: string;
  readonly indexes: readonly Uint8Array[];
}

/** Reads no file, so that it stays the same while the registry changes. */
export interface FrozenRegistry {
  readonly layer: Layer;
  readonly remarksOn: (definition: Definition) => readonly Remark[];
  /** Differs after any change to a name's files. */
  textOf(name: string): string;
}

/** Undefined if a layer is of another format. */
export function snapshotsOf(layers: readonly Layer[]): Snapshot[] | undefined {
  const snapshots = layers.map((layer) => ({ path: layer.path, indexes: indexesOf(layer) }));
  return snapshots.every(({ indexes }) => indexes.length > 0) ? snapshots : undefined;
}

export function registryIn({ path, indexes }: Snapshot): FrozenRegistry {
  const fail = (fault: DamagedIndex): never => {
    throw fault;
  };
  const parts = indexes.map(({ buffer, byteOffset, length }) => {
    const index = new IndexReader(join(path, SEAL_NAME), Buffer.from(buffer, byteOffset, length));
    return new IndexedLayer(path, index, fail);
  });
  return {
    layer: (parts as Layer[]).reduce(joinedLayer),
    remarksOn: (definition) => parts.flatMap(({ remarks }) => remarks.get(definition) ?? []),
    textOf: (name) => parts.map((part) => part.textOf(name)).join(""),
  };
}
