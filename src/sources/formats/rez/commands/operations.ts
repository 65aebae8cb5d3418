// What the commands of the packages did, applied to an environment by rez's rules.
import { hostname } from "node:os";
import type { Draft } from "../../../../core/environ/script.ts";
import { SYSTEM_PATH } from "../../../../core/environ/start.ts";
import { literal, substitute, template, textOf, type Value } from "../../../../core/environ/value.ts";
import type { Package } from "../../../../core/model/package.ts";
import type { RezSettings } from "../site/settings.ts";

/** Null is for the code of a `command`, which is not even quoted. */
export type Piece = readonly [isLiteral: boolean | null, text: string];

export interface Operation {
  readonly kind: "set" | "append" | "prepend" | "unset" | "read" | "inherit" | "alias" | "source" | "command" | "say";
  readonly name: string;
  readonly pieces: readonly Piece[];
  readonly owner: Package;
}

export function isWrite({ kind }: Operation): boolean {
  return kind === "set" || kind === "append" || kind === "prepend" || kind === "unset";
}

/** Whether a piece starts with the home folder. rez misses one that it has just put behind a separator. */
export function startsAtHome({ kind, pieces }: Operation, at: number, joins: boolean): boolean {
  return /^~(\/|$)/.test(pieces[at]![1]) && !(joins && kind === "append" && at === 0);
}

/** Holds what the operations share, whether they are applied here or by a shell. */
export class Writer {
  /** The variables that hold a package's value. */
  readonly written = new Set<string>();
  /** The lists whose first entry displaced the caller's. */
  private readonly displaced = new Set<string>();
  /** As they were before any package. */
  private readonly start: Map<string, Value>;
  private readonly systemPath: Value | undefined;

  constructor(
    readonly draft: Draft,
    private readonly settings: RezSettings,
  ) {
    const { variables } = draft;
    // rez's settings ask for the caller's own PATH, where a clean start has put the system's.
    const callers = this.inherits("PATH") && variables.mode === "clean" ? variables.fromCaller("PATH") : undefined;
    this.systemPath = variables.own.get("PATH");
    if (callers && this.systemPath?.every(({ origin }) => origin === "wiz")) variables.own.set("PATH", callers);
    this.start = new Map(variables.own);
  }

  /** As in rez, the commands see the caller's variables, even those that a clean start leaves out. */
  readonly lookup = (name: string): Value | undefined => {
    const { variables } = this.draft;
    return variables.own.get(name) ?? (variables.removed.has(name) ? undefined : this.before(name));
  };

  before(name: string): Value | undefined {
    const { variables } = this.draft;
    return (
      this.start.get(name) ??
      (variables.mode === "pure" && !variables.passes(name) ? undefined : variables.fromCaller(name))
    );
  }

  /** All that `before` would give. */
  parent(): Record<string, string> {
    return this.withCallers(this.start);
  }

  /** All that `lookup` would give. */
  visible(): Record<string, string> {
    const { own, removed } = this.draft.variables;
    return Object.fromEntries(
      Object.entries(this.withCallers(own)).filter(([name]) => own.has(name) || !removed.has(name)),
    );
  }

  /** The caller's variables that went into a value of the start. */
  sourcesOf(name: string): string[] {
    return this.start.get(name)?.flatMap((part) => (part.kind === "caller" ? part.name : [])) ?? [];
  }

  separator(name: string): string {
    return Object.hasOwn(this.settings.separators, name) ? this.settings.separators[name]! : ":";
  }

  /** Notes a write. Returns whether it joins the variable's value, as the first one to a variable does not. */
  joins({ kind, name }: Operation): boolean {
    const isList = kind === "append" || kind === "prepend";
    const joins = isList && (this.written.has(name) || this.inherits(name));
    if (isList && !joins) this.displaced.add(name);
    else if (!isList) this.displaced.delete(name);
    if (isList && this.separator(name) === ":") this.draft.pathLists.add(name);
    else this.draft.pathLists.delete(name);
    if (kind === "unset") this.written.delete(name);
    else this.written.add(name);
    return joins;
  }

  set(name: string, value: Value, owner?: Package): void {
    this.draft.variables.own.set(name, value);
    if (owner) this.draft.setBy.set(name, owner);
  }

  unset(name: string, owner: Package): void {
    this.draft.variables.remove(name);
    this.draft.setBy.delete(name);
    this.draft.unsetBy.set(name, owner);
  }

  /** What a package wrote to `os.environ` is there before the first of all the operations. */
  inherit({ name, pieces: [piece], owner }: Operation): void {
    if (!piece) return this.unset(name, owner);
    this.start.set(name, literal(piece[1], owner.id));
    this.set(name, this.start.get(name)!, owner);
  }

  /** As bash reads it between double quotes, where it has nothing but plain references. */
  valueOf(operation: Operation, joins = false): Value {
    const { id } = operation.owner;
    const inBash = (name: string): Value => this.lookup(name) ?? (name === "HOSTNAME" ? literal(hostname(), id) : []);
    return operation.pieces.flatMap(([isLiteral, text], at) => {
      if (isLiteral) return literal(text, id);
      const home = startsAtHome(operation, at, joins) ? (this.before("HOME") ?? literal("~", id)) : undefined;
      const rest = substitute(template(home ? text.slice(1) : text, id), inBash);
      return home ? [...home, ...rest] : rest;
    });
  }

  write(operation: Operation): void {
    const { kind, name, owner } = operation;
    const joins = this.joins(operation);
    const value = this.valueOf(operation, joins);
    const old = joins ? (this.lookup(name) ?? []) : undefined;
    const separator = literal(this.separator(name), owner.id);
    if (kind === "unset") this.unset(name, owner);
    else if (!old) this.set(name, value, owner);
    else this.set(name, kind === "append" ? [...old, ...separator, ...value] : [...value, ...separator, ...old], owner);
  }

  /** A package that found one of the caller's variables set has left it to the program to find there too. */
  passOn(name: string): void {
    const { variables } = this.draft;
    const value = variables.own.has(name) || variables.passes(name) ? undefined : this.lookup(name);
    if (value) this.set(name, value);
  }

  /** A running shell keeps its own entries, behind the packages'. Elsewhere only the system's folders follow, on PATH. */
  finish(loading: boolean): void {
    const { own } = this.draft.variables;
    const follow = (name: string, tail: Value): void => {
      const value = this.written.has(name) ? own.get(name) : undefined;
      own.set(name, value ? [...value, ...literal(this.separator(name), "wiz"), ...tail] : tail);
    };
    if (!loading) {
      const { systemPaths } = this.settings;
      const system = systemPaths.length > 0 ? literal(systemPaths.join(":"), "wiz") : this.systemPath;
      const inherited = !this.written.has("PATH") && this.inherits("PATH") ? this.lookup("PATH") : undefined;
      if (inherited) own.set("PATH", inherited);
      if (inherited) this.written.add("PATH");
      follow("PATH", system ?? literal(SYSTEM_PATH, "wiz"));
      return;
    }
    for (const name of new Set([...this.displaced, "PATH"])) {
      const before = this.before(name);
      const hasIt = own.get(name)?.some((part) => part.kind === "caller" && part.name === name);
      if (before?.some(({ text }) => text) && this.written.has(name) && !hasIt) follow(name, before);
    }
  }

  private withCallers(own: ReadonlyMap<string, Value>): Record<string, string> {
    const { variables } = this.draft;
    const isSeen = (name: string): boolean => variables.mode !== "pure" || variables.passes(name);
    const callers = Object.entries(variables.caller).filter(([name, text]) => text !== undefined && isSeen(name));
    return Object.fromEntries([
      ...(callers as [string, string][]),
      ...Array.from(own, ([name, value]) => [name, textOf(value)] as const),
    ]);
  }

  private inherits(name: string): boolean {
    return this.settings.inherits === true || this.settings.inherits.includes(name);
  }
}
