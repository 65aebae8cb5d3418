import fs from "node:fs";
import { dirname, join } from "node:path";
import { entriesIn } from "../../../sources/formats/folder.ts";
import { isRecord } from "../../../support/data.ts";
import { FileError } from "../../../support/errors.ts";
import { writeAtomically } from "../../../support/files/atomic.ts";
import { readJson } from "../../../support/files/json.ts";
import { withLock } from "../../../support/files/lock.ts";
import type { Reporter } from "../../../support/reporter.ts";
import { byCodePoint } from "../../../support/text/order.ts";

const RECORD_FORMAT = 1;
const RECORD_SUFFIX = ".json";

/** A finished build. A prefix without one is the remains of a build that was killed. */
export interface BuildRecord {
  readonly id: string;
  readonly name: string;
  readonly version: string;
  readonly slot: string;
  readonly flags: readonly string[];
  /** The version and the variant of its definition. */
  readonly definitionVersion: string;
  readonly variant: string;
  readonly description: string;
  /** The ids of the builds that it needs. */
  readonly needs: readonly string[];
  /** Requests, for its definition. */
  readonly conflicts: readonly string[];
  /** For each variable, folders within the prefix. */
  readonly paths: Readonly<Record<string, readonly string[]>>;
  readonly module: string;
  /** Those that hold its definition. */
  readonly registries: readonly string[];
  /** Someone asked for it by name. */
  readonly requested: boolean;
  readonly recipeDigest: string;
  readonly builtAt: string;
}

const TEXTS = ["name", "version", "slot", "definitionVersion", "variant", "description", "module", "builtAt"];
const LISTS = ["flags", "needs", "conflicts", "registries"];

/** Removes a folder even where an archive or a build left parts of it read-only. */
export function removeFolder(folder: string): void {
  const unlock = (path: string): void => {
    fs.chmodSync(path, 0o700);
    for (const entry of fs.readdirSync(path, { withFileTypes: true })) {
      if (entry.isDirectory()) unlock(join(path, entry.name));
    }
  };
  try {
    fs.rmSync(folder, { recursive: true, force: true });
  } catch {
    unlock(folder);
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** The folder that holds prefixes, their records, logs and archives. */
export class Store {
  readonly distfiles: string;
  readonly modulefiles: string;
  private readonly recordFolder: string;

  constructor(
    readonly root: string,
    readonly reporter?: Reporter,
  ) {
    this.distfiles = join(root, "distfiles");
    this.modulefiles = join(root, "modulefiles");
    this.recordFolder = join(root, "records");
  }

  prefix(id: string): string {
    return join(this.root, "packages", id);
  }

  log(id: string): string {
    return join(this.root, "logs", `${id}.log`);
  }

  work(id: string): string {
    return join(this.root, "work", id.replaceAll("/", "_"));
  }

  lock(id: string): string {
    fs.mkdirSync(join(this.root, "locks"), { recursive: true });
    return join(this.root, "locks", id.replaceAll("/", "_"));
  }

  /** Records and definitions change only in here. */
  exclusively<T>(action: () => T): T {
    return withLock(this.lock("records"), action, (message) => this.reporter?.note?.(message));
  }

  record(id: string): BuildRecord | undefined {
    const file = this.recordFile(id);
    if (!fs.existsSync(file)) return undefined;
    const { value } = readJson(file);
    const { format, ...data } = isRecord(value) ? value : {};
    if (typeof format === "number" && format > RECORD_FORMAT) {
      const reason = `this build record has format ${format}, and this wiz reads up to ${RECORD_FORMAT}`;
      throw new FileError(file, undefined, reason, "Upgrade wiz.");
    }
    const whole =
      format === RECORD_FORMAT &&
      TEXTS.every((key) => typeof data[key] === "string") &&
      LISTS.every((key) => Array.isArray(data[key])) &&
      isRecord(data.paths);
    if (!whole) throw new FileError(file, undefined, "this build record is damaged", "Remove it, and build again.");
    return { ...(data as unknown as BuildRecord), id };
  }

  /** A record whose prefix was deleted by hand counts for nothing. */
  isBuilt(id: string): boolean {
    return this.record(id) !== undefined && fs.existsSync(this.prefix(id));
  }

  records(): BuildRecord[] {
    const below = (path: string): string[] => entriesIn(join(this.recordFolder, path)).map((name) => join(path, name));
    const files = below("").flatMap(below).flatMap(below).sort(byCodePoint);
    return files.flatMap(
      (file) => (file.endsWith(RECORD_SUFFIX) && this.record(file.slice(0, -RECORD_SUFFIX.length))) || [],
    );
  }

  save({ id, ...data }: BuildRecord): void {
    writeAtomically(this.recordFile(id), `${JSON.stringify({ format: RECORD_FORMAT, ...data }, null, 2)}\n`);
  }

  forget(id: string): void {
    fs.rmSync(this.recordFile(id), { force: true });
  }

  removePrefix(id: string): void {
    removeFolder(this.prefix(id));
    this.exclusively(() => {
      const name = dirname(this.prefix(id));
      for (const folder of [name, dirname(name)]) {
        if (fs.existsSync(folder) && entriesIn(folder).length === 0) fs.rmdirSync(folder);
      }
    });
  }

  private recordFile(id: string): string {
    return join(this.recordFolder, id + RECORD_SUFFIX);
  }
}
