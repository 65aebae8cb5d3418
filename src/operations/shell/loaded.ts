// What has been loaded into a running shell, and the code that takes the shell from there to another state.
import { pack, unpack } from "../../core/environ/context-variable.ts";
import { applied, reverted, valueIn, type Difference } from "../../core/environ/difference.ts";
import { WizError } from "../../support/errors.ts";
import type { Environment } from "../../support/files/inputs.ts";
import type { AliasWords, Dialect } from "./dialects/shell.ts";

export const LOADED_VARIABLE = "_WIZ_LOADED";
const FORMAT = 1;

/** One environment in a shell. There are at most two: the user's request, and above it a folder's. */
export interface Load {
  readonly difference: Difference;
  readonly aliases: AliasWords;
  /** Set by the folder hook, to tell which state of which project this is. */
  readonly folder?: string;
}

/** Lowest first. */
export function loadsIn(environment: Environment): readonly Load[] {
  const text = environment[LOADED_VARIABLE];
  if (!text) return [];
  const { format, loads } = (unpack(text) ?? {}) as { format?: unknown; loads?: Load[] };
  if (format === FORMAT && Array.isArray(loads)) return loads;
  const fault = typeof format === "number" && format > FORMAT ? `has the newer format ${format}` : "is damaged";
  throw new WizError(`cannot tell what is loaded in this shell: ${LOADED_VARIABLE} ${fault}`, {
    code: "invalid-state",
    hint: `Open a new terminal, or unset ${LOADED_VARIABLE} to keep what is loaded for good.`,
  });
}

export function mergedAliases(loads: readonly Load[]): AliasWords {
  return Object.fromEntries(loads.flatMap(({ aliases }) => Object.entries(aliases)));
}

/** Takes the upper loads out of a shell, and may put a new one on those that are kept. */
export class Transition {
  readonly kept: readonly Load[];
  readonly dropped: readonly Load[];
  /** The environment without the dropped loads. */
  readonly base: Environment;

  constructor(
    private readonly environment: Environment,
    keeps: (load: Load, position: number, all: readonly Load[]) => boolean,
  ) {
    const loads = loadsIn(environment);
    this.kept = loads.filter(keeps);
    this.dropped = loads.slice(this.kept.length);
    this.base = this.dropped.reduceRight((above, { difference }) => reverted(above, difference), environment);
  }

  /** The variables on whose present values the code depends. */
  names(added?: Load): string[] {
    const changes = [...this.dropped, ...(added ? [added] : [])].flatMap(({ difference }) => difference);
    return [...new Set([...changes.map(({ name }) => name), LOADED_VARIABLE])];
  }

  target(added?: Load): Environment {
    const loads = [...this.kept, ...(added ? [added] : [])];
    const state = loads.length > 0 ? pack({ format: FORMAT, loads }) : undefined;
    return { ...applied(this.base, added?.difference ?? []), [LOADED_VARIABLE]: state };
  }

  statements(dialect: Dialect, added?: Load): string[] {
    if (!added && this.dropped.length === 0) return [];
    const target = this.target(added);
    const loaded = new Set(added?.difference.map(({ name }) => name));
    const names = this.names(added).filter(
      (name) =>
        loaded.has(name) || name === LOADED_VARIABLE || valueIn(target, name) !== valueIn(this.environment, name),
    );
    const aliases = mergedAliases([...this.kept, ...(added ? [added] : [])]);
    const hasAliases = Object.keys({ ...mergedAliases(this.dropped), ...aliases }).length > 0;
    return [
      ...names.map((name) => dialect.export(name, valueIn(target, name))),
      ...(hasAliases ? dialect.aliases(aliases) : []),
    ];
  }
}
