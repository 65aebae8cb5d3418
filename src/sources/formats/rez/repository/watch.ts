import { inMilliseconds, type Inputs, type Tree } from "../../../../support/files/inputs.ts";
import type { Listing, Place } from "./layout.ts";

/** The families that a launch has read from their files, for the proof of its plan. Payloads are never visited. */
export class Watch implements Tree {
  readonly roots: readonly string[];
  readonly entries: string[] = [];
  readonly part = { folders: [] as string[], files: "package.*" };
  readonly whole = false;
  newest = 0;

  constructor(
    private readonly root: string,
    private readonly inputs: Inputs,
  ) {
    this.roots = [root];
  }

  add({ path, stats }: Place, { seen }: Listing): void {
    if (this.part.folders.push(path) === 1) this.inputs.trees.push(this);
    this.newest = Math.max(this.newest, inMilliseconds(stats.ctimeNs));
    for (const [entry, { ctimeMs }] of seen) {
      this.entries.push(`${this.root}/${entry}`);
      this.newest = Math.max(this.newest, ctimeMs);
    }
  }
}
