import type { Definition } from "../model/definition.ts";
import type { Package } from "../model/package.ts";
import type { Alias } from "./contribution.ts";
import type { Occasion, Variables } from "./start.ts";

/** An environment while it is composed. */
export interface Draft {
  readonly variables: Variables;
  readonly setBy: Map<string, Package>;
  readonly unsetBy: Map<string, Package>;
  readonly pathLists: Set<string>;
  readonly aliases: Map<string, Alias>;
}

/** Code that gives the environment of packages that do not state theirs. */
export interface Script {
  /** The folder of formats that it comes from. */
  readonly format: string;
  /** Tells one state of a package's code from another. A lock holds this in place of the code. */
  checksum(definition: Definition): string;
  /** Gets all of its packages at once, in order, before any other is applied. */
  apply(packages: readonly Package[], draft: Draft, occasion: Occasion): void;
}

export interface ScriptedDefinition extends Definition {
  readonly script: Script;
}

export function scriptOf({ definition }: Package): Script | undefined {
  return (definition as Partial<ScriptedDefinition>).script;
}

/** Applies the packages that have a script, and returns the others. */
export function applyScripts(packages: readonly Package[], draft: Draft, occasion: Occasion): readonly Package[] {
  const script = packages.map(scriptOf).find(Boolean);
  if (!script) return packages;
  const own = packages.filter((one) => scriptOf(one) === script);
  script.apply(own, draft, occasion);
  const others = packages.filter((one) => scriptOf(one) !== script);
  return applyScripts(others, draft, occasion);
}
