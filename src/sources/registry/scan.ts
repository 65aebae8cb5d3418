import fs from "node:fs";
import { dirname } from "node:path";
import { orNothing, reasonOf } from "../../support/errors.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { readText } from "../../support/files/text.ts";
import { byCodePoint } from "../../support/text/order.ts";

export interface FoundFile {
  /** Relative to the registry. */
  readonly path: string;
  /** Differs after any change to the file. Empty if it changed too lately to be sure of that. */
  readonly stamp: string;
}

/** Something in a registry that was passed over. */
export interface Problem {
  /** Relative to the registry. */
  readonly path: string;
  readonly line?: number | undefined;
  readonly reason: string;
  readonly hint?: string | undefined;
}

/** Its paths are relative to the registry. */
export interface Scan {
  /** In sorted path order. */
  readonly files: readonly FoundFile[];
  readonly problems: readonly Problem[];
  /** The symbolic links that were followed. */
  readonly links: readonly string[];
  /** The files and folders that not everyone may read. */
  readonly guarded: ReadonlyMap<string, fs.Stats>;
  /** What could not be looked at. It may be within reach for another user, or on another host. */
  readonly unseen: readonly string[];
}

/** What an editor or a slip makes of `.json`. Backups, such as `.json.bak`, are meant to be passed over. */
const NEARLY_JSON = /\.(json[c5]?|jso?n?|josn)(\.txt)?[. ]*$/i;
const HAS_EXTENSION = /\.[a-z]/i;

/** `._x` and `.#x` are what macOS and Emacs leave beside a file. */
function isDefinitionName(name: string): boolean {
  return name.endsWith(".json") && !name.startsWith("._") && !name.startsWith(".#");
}

function looksLikeDefinition(file: string): boolean {
  return /^\s*(\/[/*][^]*?)?\{[^]*"identifier"\s*:/.test(orNothing(() => readText(file, 65_536)) ?? "");
}

/** Small whole numbers become text far sooner than a fraction does. */
function stampOf({ ino, size, ctimeMs }: fs.Stats): string {
  return `${ino} ${size} ${Math.floor(ctimeMs / 1000)} ${Math.round((ctimeMs % 1000) * 1000)}`;
}

function levelOf(path: string): number {
  return path.split("/").length - 1;
}

/** Finds a registry's definition files, or those at and below some paths in it. A depth of 0 is its own folder alone. */
export function scanRegistry(root: string, depth: number | undefined, inputs: Inputs, only?: readonly string[]): Scan {
  const files: FoundFile[] = [];
  const problems: Problem[] = [];
  const links: string[] = [];
  const guarded = new Map<string, fs.Stats>();
  const unseen: string[] = [];
  const tree = { roots: [root], entries: [] as string[], newest: 0, whole: depth === undefined && !only };
  const visited = new Set<string>();
  const folders = [{ path: "", level: 0 }];
  const linkedFolders: typeof folders = [];

  const look = (path: string, openToAll: number): fs.Stats => {
    const full = path ? `${root}/${path}` : root;
    const stats = fs.statSync(full);
    tree.entries.push(full);
    tree.newest = Math.max(tree.newest, stats.ctimeMs);
    if (path && (stats.mode & openToAll) !== openToAll) guarded.set(path, stats);
    return stats;
  };

  const addEntry = (name: string, path: string, entry: fs.Dirent | fs.Stats, level: number): void => {
    const isHidden = name.startsWith(".");
    if (isHidden && !isDefinitionName(name)) return;
    const linked = entry.isSymbolicLink();
    const target = linked ? inputs.file(`${root}/${path}`) : entry;
    if (!target) {
      // It may be the way to a folder of definitions, on a disk that is not mounted.
      if (!isDefinitionName(name) && (HAS_EXTENSION.test(name) || level === depth)) return;
      unseen.push(path);
      problems.push({ path, reason: "the link leads nowhere", hint: "Repair it, or remove it." });
    } else if (target.isDirectory()) {
      if (isHidden || level === depth) return;
      (linked ? linkedFolders : folders).push({ path, level: level + 1 });
      if (linked) tree.roots.push(`${root}/${path}`);
      if (linked) links.push(path);
    } else if (!target.isFile()) return;
    else if (isDefinitionName(name)) {
      const stats = look(path, 0o044);
      files.push({ path, stamp: inputs.isSettled(stats.ctimeMs) ? stampOf(stats) : "" });
      if (linked) links.push(path);
    } else if (
      NEARLY_JSON.test(name) &&
      !name.endsWith(".js") &&
      look(path, 0) &&
      looksLikeDefinition(`${root}/${path}`)
    ) {
      const hint = `Rename it to ${name.replace(NEARLY_JSON, ".json")}.`;
      problems.push({ path, reason: 'only a file whose name ends in ".json" is read', hint });
    }
  };

  const attempt = (path: string, action: () => void): void => {
    try {
      action();
    } catch (error) {
      inputs.unprovable = `${root}/${path} cannot be read`;
      if (path.includes("\ufffd"))
        return void problems.push({ path, reason: "its name is not UTF-8", hint: "Rename it." });
      unseen.push(path);
      problems.push({ path, reason: `cannot read it: ${reasonOf(error)}`, hint: "Check its permissions." });
    }
  };

  const addChosen = (path: string): void => {
    const level = levelOf(path);
    // The paths come from a seal. It may name nothing that a whole scan would not reach.
    if ((depth !== undefined && level > depth) || /(^|\/)(\.[^/]*)?\//.test(path)) return;
    // Its folder's time tells if it comes or goes.
    look(level > 0 ? dirname(path) : "", 0);
    const entry = fs.lstatSync(`${root}/${path}`, { throwIfNoEntry: false });
    if (entry) addEntry(path.slice(path.lastIndexOf("/") + 1), path, entry, level);
  };

  inputs.file(root);
  // Real folders come before links, so that one which is reached both ways is read under its own name.
  for (let next; (next = folders.pop() ?? linkedFolders.shift());) {
    const { path: folder, level } = next;
    attempt(folder, () => {
      const { dev, ino } = look(folder, 0o055);
      if (visited.has(`${dev} ${ino}`)) return;
      visited.add(`${dev} ${ino}`);
      if (only && !folder) return only.forEach((path) => attempt(path, () => addChosen(path)));
      for (const entry of fs.readdirSync(folder ? `${root}/${folder}` : root, { withFileTypes: true })) {
        const path = folder ? `${folder}/${entry.name}` : entry.name;
        attempt(path, () => addEntry(entry.name, path, entry, level));
      }
    });
  }
  inputs.trees.push(tree);
  return { files: files.sort((a, b) => byCodePoint(a.path, b.path)), problems, links, guarded, unseen };
}
