import { decodeBits, encodeBits, type Bits } from "./bits.ts";
import type { Definition, SystemData } from "./definition.ts";
import { packagesOf } from "./package.ts";
import type { Request } from "./request.ts";
import { isPrerelease, parseVersion, versionKey } from "./version.ts";

export type LinkKind = "requirement" | "constraint" | "conflict";

/** All that the solver asks about a name's candidates without choosing one. An index stores it as JSON. */
export interface Summary {
  /** For each definition. Empty where it has none. */
  readonly versions: readonly string[];
  /** For each definition, descending. Those of PEP 440, unless a scheme with `runs` has put its own. */
  readonly keys?: readonly string[];
  /** For each definition its first candidate, and then the number of candidates. */
  readonly starts: readonly number[];
  /** The distinct systems that the definitions are limited to. */
  readonly systems: readonly SystemData[];
  /** A line for each trait: its name as JSON, then the candidates that have it. One text parses far sooner than a table. */
  readonly traits: string;
}

export const PRERELEASE = "!pre";
export const CONDITIONAL = "!if";
export const AUTO_USE = "!auto";
export const TRAIT_PREFIX = { requirement: "+", constraint: "?", conflict: "-", variant: "[" };
const LINK_KINDS: Partial<Record<string, LinkKind>> = { "+": "requirement", "?": "constraint", "-": "conflict" };

/** How a format other than wiz's own ranks the versions of one name. */
export interface VersionScheme {
  /** Negative if `a` is preferred to `b`, and zero if one replaces the other. */
  prefer(a: string, b: string): number;
  isPrerelease(version: string): boolean;
  /**
   * The runs of positions that a request admits, as pairs of a start and an end; or undefined, to have each version
   * tested. In a scheme that has this, no version at all is simply the lowest one.
   */
  runs?(request: Request, summary: Summary): readonly number[] | undefined;
}

/** The candidates that have a trait. */
export function holdersOf({ traits }: Summary, trait: string): Bits {
  const start = `\n${JSON.stringify(trait)}`;
  const at = traits.indexOf(start);
  return at < 0 ? 0n : decodeBits(traits.slice(at + start.length, traits.indexOf("\n", at + 1)));
}

/** Calls `visit` with each distinct line of the candidates' lists, and with the stored form of those that have it. */
export function eachLine({ traits }: Summary, visit: (kind: LinkKind, text: string, holders: string) => void): void {
  const lines = traits.split("\n");
  for (let i = 1; i < lines.length; i++) {
    const line = lines[i]!;
    const kind = LINK_KINDS[line[1]!];
    if (!kind) continue;
    const end = line.lastIndexOf('"');
    const text = line.includes("\\") ? (JSON.parse(line.slice(0, end + 1)) as string).slice(1) : line.slice(2, end);
    visit(kind, text, line.slice(end + 1));
  }
}

export function variantNamesIn({ traits }: Summary): string[] {
  const lines = traits.split("\n").filter((line) => line.startsWith(`"${TRAIT_PREFIX.variant}`));
  return lines.map((line) => (JSON.parse(line.slice(0, line.lastIndexOf('"') + 1)) as string).slice(1));
}

/** Takes definitions in order of preference. */
export function summarise(definitions: readonly Definition[], scheme?: VersionScheme): Summary {
  const holders = new Map<string, number[]>();
  const systems = new Map<string, SystemData>();
  const keys: string[] = [];
  const starts: number[] = [];
  let candidate = 0;
  const mark = (trait: string): void => {
    const list = holders.get(trait);
    if (list) list.push(candidate);
    else holders.set(trait, [candidate]);
  };

  for (const definition of definitions) {
    const text = definition.version;
    const version = text === undefined ? undefined : parseVersion(text);
    const prerelease = scheme && text !== undefined ? scheme.isPrerelease(text) : version && isPrerelease(version);
    keys.push(version ? versionKey(version) : "");
    starts.push(candidate);
    if (definition.system) systems.set(JSON.stringify(definition.system), definition.system);
    for (const { variant, requirements, constraints, conflicts } of packagesOf(definition)) {
      if (prerelease) mark(PRERELEASE);
      if (definition.conditions.length > 0) mark(CONDITIONAL);
      if (definition.autoUse) mark(AUTO_USE);
      if (variant) mark(TRAIT_PREFIX.variant + variant.identifier);
      for (const request of requirements) mark(TRAIT_PREFIX.requirement + request.text);
      for (const request of constraints) mark(TRAIT_PREFIX.constraint + request.text);
      for (const request of conflicts) mark(TRAIT_PREFIX.conflict + request.text);
      candidate++;
    }
  }
  return {
    versions: definitions.map((definition) => definition.version ?? ""),
    ...(scheme ? {} : { keys }),
    starts: [...starts, candidate],
    systems: [...systems.values()],
    traits: `\n${Array.from(holders, ([trait, list]) => `${JSON.stringify(trait)}${encodeBits(list)}\n`).join("")}`,
  };
}
