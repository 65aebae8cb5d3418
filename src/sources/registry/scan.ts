import fs from "node:fs";
import { reasonOf } from "../../support/errors.ts";
import type { Inputs } from "../../support/files/inputs.ts";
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

export interface Scan {
  /** In sorted path order. */
  readonly files: readonly FoundFile[];
  readonly problems: readonly Problem[];
}

/** `._x` and `.#x` are what macOS and Emacs leave beside a file. */
function isDefinitionName(name: string): boolean {
  return name.endsWith(".json") && !name.startsWith("._") && !name.startsWith(".#");
}

/** Finds a registry's definition files. A depth of 0 is the registry's own folder alone. */
export function scanRegistry(root: string, depth: number | undefined, inputs: Inputs): Scan {
  const files: FoundFile[] = [];
  const problems: Problem[] = [];
  const tree = { roots: [root], entries: [] as string[], newest: 0, whole: depth === undefined };
  const visited = new Set<string>();
  const folders = [{ prefix: "", level: 0 }];
  const linkedFolders: typeof folders = [];

  const look = (path: string): fs.Stats => {
    const stats = fs.statSync(path);
    tree.entries.push(path);
    tree.newest = Math.max(tree.newest, stats.ctimeMs);
    return stats;
  };

  const addEntry = (entry: fs.Dirent, prefix: string, level: number): void => {
    const path = prefix + entry.name;
    const full = `${root}/${path}`;
    const linked = entry.isSymbolicLink();
    if (entry.name.startsWith(".") && !isDefinitionName(entry.name)) return;
    const target = linked ? inputs.file(full) : entry;
    if (target?.isDirectory()) {
      if (entry.name.startsWith(".") || level === depth) return;
      (linked ? linkedFolders : folders).push({ prefix: `${path}/`, level: level + 1 });
      if (linked) tree.roots.push(full);
    } else if (isDefinitionName(entry.name)) {
      if (!target) problems.push({ path, reason: "the link leads nowhere", hint: "Repair it, or remove it." });
      else if (target.isFile()) {
        const { ino, size, ctimeMs } = look(full);
        files.push({ path, stamp: inputs.isSettled(ctimeMs) ? `${ino} ${size} ${ctimeMs}` : "" });
      }
    }
  };

  const attempt = (path: string, action: () => void): void => {
    try {
      action();
    } catch (error) {
      inputs.unprovable = `${root}/${path} cannot be read`;
      if (path.includes("\ufffd")) problems.push({ path, reason: "its name is not UTF-8", hint: "Rename it." });
      else problems.push({ path, reason: `cannot read it: ${reasonOf(error)}`, hint: "Check its permissions." });
    }
  };

  inputs.file(root);
  // Real folders come before links, so that one which is reached both ways is read under its own name.
  for (let next; (next = folders.pop() ?? linkedFolders.shift());) {
    const { prefix, level } = next;
    attempt(prefix, () => {
      const folder = prefix ? `${root}/${prefix.slice(0, -1)}` : root;
      const { dev, ino } = look(folder);
      if (visited.has(`${dev} ${ino}`)) return;
      visited.add(`${dev} ${ino}`);
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        attempt(prefix + entry.name, () => addEntry(entry, prefix, level));
      }
    });
  }
  inputs.trees.push(tree);
  return { files: files.sort((a, b) => byCodePoint(a.path, b.path)), problems };
}
