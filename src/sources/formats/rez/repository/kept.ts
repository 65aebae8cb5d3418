import type { Cache } from "../../../../support/cache/folder.ts";
import { orNothing } from "../../../../support/errors.ts";
import { BUILD } from "../../../../support/installation.ts";
import { quickHash } from "../../../../support/text/hash.ts";
import type { Family } from "./family.ts";
import { IndexFile, indexBytes } from "./index-file.ts";

/** The families of one repository that this user has read before. It only saves time. */
export class KeptFamilies {
  private readonly owner: string;
  private readonly name: string;
  private readonly index: IndexFile | undefined;
  private readonly added = new Map<string, string>();
  private isDue = false;

  constructor(
    root: string,
    private readonly cache: Cache | undefined,
  ) {
    this.owner = `${BUILD} rez ${root}`;
    this.name = quickHash(this.owner).toString(16);
    const index = cache && orNothing(() => new IndexFile(cache.file("indexes", this.name)));
    this.index = index?.owner === this.owner ? index : undefined;
  }

  get(name: string): Family | undefined {
    return orNothing(() => this.index?.family(name));
  }

  /** A solve reaches one family after another without a pause, so all of them are written at the next one. */
  add({ name, text }: Family): void {
    this.added.set(name, text);
    if (this.isDue || !this.cache) return;
    this.isDue = true;
    queueMicrotask(() => {
      this.isDue = false;
      const families = new Map([...(orNothing(() => this.index?.all()) ?? []), ...this.added]);
      this.cache!.store("indexes", this.name, indexBytes(families, this.owner));
    });
  }
}
