// The files that decide what a project loads.
import { readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Definition } from "../../../core/model/definition.ts";
import { PROJECT_SELECTION, manifestsOf } from "../../../session/selection.ts";
import type { Session } from "../../../session/session.ts";
import { manifestsAt } from "../../../sources/formats/find.ts";
import { registryFormat } from "../../../sources/formats/registry.ts";
import { LOCK_NAME } from "../../../sources/lock/lock.ts";
import { SEAL_NAME } from "../../../sources/registry/index-format.ts";
import { scanRegistry } from "../../../sources/registry/scan.ts";
import { splitFormat } from "../../../sources/settings/registry-path.ts";
import { reasonOf } from "../../../support/errors.ts";
import { decodeText } from "../../../support/files/text.ts";
import { sha256 } from "../../../support/text/digest.ts";
import { lockedRegistries, projectRegistries } from "./registries.ts";

/** Texts are kept only to show a difference. Past these sizes, a change is shown by the file's name alone. */
const MAX_KEPT_TEXT = 256 * 1024;
const MAX_KEPT_TEXTS = 4 * 1024 * 1024;

/** A larger file is known by its change time, which no program can set back. */
const MAX_HASHED_BYTES = 64 * 1024 * 1024;

export interface CoveredFile {
  readonly path: string;
  readonly sha256: string;
  readonly text?: string | undefined;
}

export interface Content {
  /** The deepest `.wiz/registry` in use. A folder that brings one more is trusted by itself. */
  readonly scope: string;
  readonly digest: string;
  readonly files: readonly CoveredFile[];
  /** The files and folders, present or not, at which a change would show. The likeliest come first. */
  readonly places: readonly string[];
}

/** The packages that a project's manifests stand for, and the places that were looked at to make them. */
export interface Derived {
  readonly definitions: readonly Definition[];
  readonly places: readonly string[];
}

function manifests(session: Session): string[] {
  return manifestsOf(session, PROJECT_SELECTION).flatMap((path) => {
    try {
      return manifestsAt(path, session.inputs).map(({ file }) => file);
    } catch {
      // Loading says what is wrong with it. Until then its absence is what is trusted.
      return [splitFormat(path).path];
    }
  });
}

export function readCovered(paths: readonly string[]): CoveredFile[] {
  let room = MAX_KEPT_TEXTS;
  return paths.map((path) => {
    let bytes: Buffer | undefined;
    try {
      const { size, ino, ctimeMs } = statSync(path);
      if (size > MAX_HASHED_BYTES) return { path, sha256: sha256(`${ino} ${size} ${ctimeMs}`) };
      bytes = readFileSync(path);
      const fits = bytes.length <= Math.min(room, MAX_KEPT_TEXT) && !/\/\.wiz-[\w-]*index$/.test(path);
      if (fits) room -= bytes.length;
      return { path, sha256: sha256(bytes), text: fits ? decodeText(bytes, path) : undefined };
    } catch (error) {
      return { path, sha256: sha256(bytes ?? reasonOf(error)) };
    }
  });
}

/** It has no file of its own, so it is covered by what it would say in one. */
function asCovered({ name, source, environ, command, data: { requirements } }: Definition): CoveredFile {
  const text = JSON.stringify({ environ, command, requirements }, null, 2);
  return { path: `${name}, from ${source.file}`, sha256: sha256(text), text };
}

export async function projectContent(session: Session, project: string, derived: Derived): Promise<Content> {
  const { inputs } = session;
  const folder = dirname(project);
  const discovered = session.locations().flatMap(({ path, role }) => (role === "discovered" ? [path] : []));
  const named = [...new Set([...projectRegistries(session, folder), ...lockedRegistries(session, folder)])];
  const plain: string[] = [];
  const foreign: { files: string[]; folders: string[] }[] = [];
  for (const { format, path } of named.map(splitFormat)) {
    const placesIn = format && (await registryFormat(format)).placesIn;
    if (placesIn) foreign.push(placesIn(path, inputs));
    else plain.push(path);
  }
  const roots = [...new Set([...plain, ...discovered])];
  const single = [
    project,
    join(folder, LOCK_NAME),
    ...manifests(session),
    ...roots.map((root) => join(root, SEAL_NAME)),
  ];
  const paths = single.filter((path) => inputs.file(path)?.isFile()).concat(foreign.flatMap(({ files }) => files));
  const folders = [...roots, ...foreign.flatMap((found) => found.folders)];
  for (const root of roots.filter((path) => inputs.file(path)?.isDirectory())) {
    const found = scanRegistry(root, undefined, inputs).files.map(({ path }) => `${root}/${path}`);
    const definitions = new Set(found);
    for (const entry of inputs.trees.at(-1)!.entries) (definitions.has(entry) ? paths : folders).push(entry);
  }
  const files = readCovered(
    [...new Set(paths)].sort((a, b) => Number(b === project) - Number(a === project) || (a < b ? -1 : 1)),
  ).concat(derived.definitions.map(asCovered));
  return {
    scope: discovered.at(-1) ?? folder,
    digest: sha256(JSON.stringify(files.map(({ path, sha256 }) => [path, sha256]))),
    files,
    places: [...new Set([...single, ...folders, ...paths, ...derived.places])],
  };
}
