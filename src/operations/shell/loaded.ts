// The code that takes a running shell from what it has loaded to another state. shell/loading.sh writes the same.
import { applied, reverted, valueIn } from "../../core/environ/difference.ts";
import type { Environment } from "../../support/files/inputs.ts";
import type { Dialect } from "./dialects/shell.ts";
import { revealed } from "./hidden.ts";
import { LOADED_VARIABLE, SUBSHELL_VARIABLE, encodeLoads, loadsIn, type Load } from "./state.ts";

/** Tells `wiz init` that what is loaded was not inherited. Only the shell itself sees it. */
export function ownMark(dialect: Dialect): string {
  return dialect.assign("_wiz_own", "1");
}

/** Defines the aliases of these loads, and no other of wiz's. An upper load's hide those beneath. */
export function aliasStatements(dialect: Dialect, loads: readonly Load[]): string[] {
  const all = new Map<string, readonly string[]>();
  for (const { aliases } of loads.toReversed()) {
    for (const [name, words] of Object.entries(aliases)) if (!all.has(name)) all.set(name, words);
  }
  return [
    dialect.unalias,
    ...Array.from(all, ([name, words]) => `${dialect.define} ${name} ${dialect.aliasWords(words)}`),
  ];
}

export function hasAliases(loads: readonly Load[]): boolean {
  return loads.some(({ aliases }) => Object.keys(aliases).length > 0);
}

/** Takes the upper loads out of a shell, and may put a new one on those that are kept. */
export class Transition {
  readonly kept: readonly Load[];
  readonly dropped: readonly Load[];
  /** The environment without the dropped loads. */
  readonly base: Environment;
  private readonly environment: Environment;

  constructor(environment: Environment, keeps: (load: Load, position: number, all: readonly Load[]) => boolean) {
    const loads = loadsIn(environment);
    this.environment = revealed(environment);
    this.kept = loads.filter(keeps);
    this.dropped = loads.slice(this.kept.length);
    this.base = this.dropped.reduceRight((above, { difference }) => reverted(above, difference), this.environment);
  }

  target(added?: Load): Environment {
    const state = encodeLoads([...this.kept, ...(added ? [added] : [])]);
    return { ...applied(this.base, added?.difference ?? []), [LOADED_VARIABLE]: state };
  }

  /** `more` are statements that belong to the change. */
  statements(dialect: Dialect, added?: Load, more: readonly string[] = []): string[] {
    const adding = added ? [added] : [];
    if (this.dropped.length + adding.length === 0) return [];
    const coming = new Map(added?.difference.map(({ name, after }) => [name, after]));
    const values: (readonly [string, string | null])[] = [];
    let now = this.environment;
    for (const { difference } of this.dropped.toReversed()) {
      const below = reverted(now, difference);
      for (const { name, after } of difference) {
        const [current, old] = [valueIn(now, name), valueIn(below, name)];
        const isLeftAlone = current === old && current !== after;
        if (!coming.has(name) && !isLeftAlone) values.push([name, old]);
      }
      now = below;
    }
    values.push(...coming);
    const loads = [...this.kept, ...adding];
    const all = (): Load[] => [...loadsIn(this.environment, SUBSHELL_VARIABLE), ...loads];
    const statements = [
      ...values.map(([name, text]) => dialect.export(name, text)),
      ...more,
      dialect.export(LOADED_VARIABLE, encodeLoads(loads) ?? null),
      ownMark(dialect),
      ...(hasAliases([...this.dropped, ...adding]) ? aliasStatements(dialect, all()) : []),
    ];
    if (!dialect.guard) return statements;
    const [start, then, end] = dialect.guard;
    return [[start, ...values.map(([name]) => name), LOADED_VARIABLE].join(" ") + then, ...statements, end];
  }
}
