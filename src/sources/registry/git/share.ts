import fs from "node:fs";
import { join } from "node:path";

function isSameFile(fresh: string, old: string): boolean {
  const [a, b] = [fs.lstatSync(fresh), fs.lstatSync(old)];
  const alike = b.isFile() && a.size === b.size && a.mode === b.mode;
  return alike && fs.readFileSync(fresh).equals(fs.readFileSync(old));
}

function filesIn(root: string, folder: string): string[] {
  return fs.readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? filesIn(root, path) : entry.isFile() ? path : [];
  });
}

/** Makes each unchanged file a hard link to that of an older snapshot, so that keeping both takes little room. */
export function shareFiles(fresh: string, old: string, onProgress: (done: number, total: number) => void): void {
  const files = filesIn(fresh, "");
  // Git refuses this name in a commit, so it is free.
  const link = join(fresh, ".git");
  for (const [done, path] of files.entries()) {
    onProgress(done, files.length);
    try {
      if (!isSameFile(join(fresh, path), join(old, path))) continue;
      fs.linkSync(join(old, path), link);
      fs.renameSync(link, join(fresh, path));
    } catch {
      // The file is new, or the file system has no hard links. The copy serves as well.
      fs.rmSync(link, { force: true });
    }
  }
}
