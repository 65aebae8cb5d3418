import { realpathSync, statSync, type BigIntStats } from "node:fs";
import { join, relative, resolve } from "node:path";
import { WizError, orNothing } from "../errors.ts";
import { account, ancestors, isInside } from "./folders.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** The folders and definitions that were found in one registry. */
export interface Tree {
  /** The registry, and the folders that links in it lead to. */
  readonly roots: readonly string[];
  readonly entries: readonly string[];
  /** The latest change to any entry, in milliseconds. */
  readonly newest: number;
  /** No limit of depth cut the walk short. */
  readonly whole: boolean;
  /** The walk took only these folders of the root, their entries, and in those the names that match a pattern. */
  readonly part?: { readonly folders: readonly string[]; readonly files: string };
}

/** With the fraction that `ctimeMs` of such stats drops. Without it, one time in a thousand looks like a coarse clock's. */
export function inMilliseconds(nanoseconds: bigint): number {
  return Number(nanoseconds) / 1e6;
}

export function statOrNothing(path: string): BigIntStats | undefined {
  return orNothing(() => statSync(path, { bigint: true, throwIfNoEntry: false }));
}

/** A piece of a path: fixed text, or the value of one of the caller's variables. */
export interface PathPart {
  readonly text: string;
  readonly variable?: string | undefined;
}

/** Each folder on the shell's path to the working folder, deepest first, as its real path and as it was taken. */
function waysTo(folder: string | undefined, taken: string | undefined): [string, string][] {
  if (!taken?.startsWith("/") || taken === folder || resolve(taken) !== taken) return [];
  const ways = orNothing(() => ancestors(taken).map((path): [string, string] => [realpathSync.native(path), path]));
  if (!ways || ways[0]![0] !== folder) return [];
  return ways.filter(([real]) => isInside(folder, real)).sort(([a], [b]) => b.length - a.length);
}

/**
 * The way to the outside world for whatever leads to a launch. It notes all that was looked at, so that a kept plan can
 * prove that nothing has changed. Look at a file here before reading it.
 */
export class Inputs {
  /** Files whose content or absence matters. */
  readonly files = new Map<string, BigIntStats | undefined>();
  /** Paths of which only the existence, owner and permissions matter. */
  readonly owners = new Map<string, BigIntStats | undefined>();
  readonly variables = new Map<string, string | undefined>();
  /** Paths that exist, and that a plan must put together anew, because it may not hold the caller's values. */
  readonly privatePaths: (readonly PathPart[])[] = [];
  readonly trees: Tree[] = [];
  /** The result depends on the working folder itself, not only on what lies above it. */
  usesFolder = false;
  /** Why no plan can be kept, if so. */
  unprovable: string | undefined;
  private readonly startedAt = Date.now();
  private knownWays: [string, string][] | undefined;

  constructor(
    /** The caller's variables. Read those that affect a result with `variable`. */
    readonly environment: Environment = process.env,
    /** The real path of the working folder. Undefined if it has been deleted. */
    readonly folder: string | undefined = orNothing(() => process.cwd()),
  ) {}

  file(path: string): BigIntStats | undefined {
    if (!this.files.has(path)) this.files.set(path, statOrNothing(path));
    return this.files.get(path);
  }

  owner(path: string): BigIntStats | undefined {
    if (!this.owners.has(path)) this.owners.set(path, statOrNothing(path));
    return this.owners.get(path);
  }

  variable(name: string): string | undefined {
    this.variables.set(name, this.environment[name]);
    return this.environment[name];
  }

  home(): string | undefined {
    const home = this.variable("HOME") || account()?.homedir;
    return home && this.absolute(home);
  }

  /** Resolves a path from the command line or a variable. */
  absolute(path: string): string {
    if (path.startsWith("/")) return resolve(path);
    if (this.folder === undefined) {
      const hint = "Change to a folder that exists, or give an absolute path.";
      throw new WizError(`cannot find ${path}: the working folder has been deleted`, { code: "no-folder", hint });
    }
    this.usesFolder = true;
    return resolve(this.folder, path);
  }

  /** Whether a path with some of the caller's values in it is absolute, and is not there. */
  lacks(parts: readonly PathPart[]): boolean {
    const path = parts.map(({ text }) => text).join("");
    if (parts.every(({ variable }) => variable === undefined)) return path.startsWith("/") && !this.owner(path);
    if (path.startsWith("/") && statOrNothing(path)) {
      this.privatePaths.push(parts);
      return false;
    }
    this.unprovable = "a path that is not there has one of the caller's values in it";
    return path.startsWith("/");
  }

  /** bin/wiz keeps a plan for each link through which a user comes, so the proof need not hold PWD. */
  private get ways(): [string, string][] {
    return (this.knownWays ??= waysTo(this.folder, this.environment.PWD));
  }

  get cameThroughLink(): boolean {
    return this.ways.length > 0;
  }

  /** A real path, by way of the links through which the user came to the working folder. */
  asTaken(path: string): string {
    const way = this.ways.find(([real]) => isInside(path, real));
    return way ? join(way[1], relative(way[0], path)) : path;
  }

  /** Whether a change is old enough that the next one must get a later time. File systems keep coarse clocks. */
  isSettled(changedAt: number): boolean {
    return changedAt < this.startedAt - (changedAt % 1000 === 0 ? 2000 : 25);
  }
}
