import { join } from "node:path";
import { writeAtomically } from "../../support/files/atomic.ts";
import { readJson, validated } from "../../support/files/json.ts";
import { StoredObject } from "../../support/files/stored.ts";
import { REGISTRY_FORMAT } from "../settings/registry-path.ts";

const LIST_VERSION = 1;

/** A name is also that of a folder. */
export const REGISTRY_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,63}$/u;
export const COMMIT = /^[0-9a-f]{40}([0-9a-f]{24})?$/;

interface Named {
  readonly name: string;
  /** As in `vcpkg:DIR`. */
  readonly format?: string | undefined;
}

/** Read where it is. */
export interface AddedFolder extends Named {
  readonly path: string;
}

export interface GitSource extends Named {
  readonly url: string;
  /** Undefined follows the remote's default branch. */
  readonly ref?: string | undefined;
}

export interface AddedRepository extends GitSource {
  /** Names the snapshot that launches read, so that writing the list is the one step that swaps a new one in. */
  readonly commit: string;
}

/** A registry from `wiz registry add`. */
export type Added = AddedFolder | AddedRepository;

export function addedListFile(home: string): string {
  return join(home, ".wiz", "registries.json");
}

/** Holds a folder of snapshots for each name. */
export function snapshotStore(home: string): string {
  return join(home, ".wiz", "snapshots");
}

export function snapshotPath(home: string, name: string, commit: string): string {
  return join(snapshotStore(home), name, commit.slice(0, 16));
}

export function folderOf(home: string, added: Added): string {
  return "path" in added ? added.path : snapshotPath(home, added.name, added.commit);
}

function toAdded(entry: StoredObject): Added {
  const named = {
    name: entry.text("name", REGISTRY_NAME),
    format: entry.optionalText("format", new RegExp(`^${REGISTRY_FORMAT}$`)),
  };
  if (entry.has("path")) return { ...named, path: entry.withKeys("name", "format", "path").text("path", /^\//) };
  entry.withKeys("name", "format", "url", "ref", "commit");
  return { ...named, url: entry.text("url"), ref: entry.optionalText("ref"), commit: entry.text("commit", COMMIT) };
}

function toList(value: unknown): Added[] {
  const list = new StoredObject(value, 'Correct that line, or remove the file and run "wiz registry add" again.');
  list.ofVersion("registries-version", LIST_VERSION, "a list of registries");
  const names = new Set<string>();
  return list
    .withKeys("registries-version", "registries")
    .objects("registries")
    .map((entry) => {
      const added = toAdded(entry);
      if (names.has(added.name)) throw entry.fault(["name"], `is "${added.name}" a second time`);
      names.add(added.name);
      return added;
    });
}

/** Lowest layer first. The file must exist. */
export function readAdded(home: string): Added[] {
  return validated(readJson(addedListFile(home)), toList);
}

export function writeAdded(home: string, registries: readonly Added[]): void {
  const text = `${JSON.stringify({ "registries-version": LIST_VERSION, registries }, null, 2)}\n`;
  // A URL may hold a password.
  writeAtomically(addedListFile(home), text, { mode: 0o600 });
}
