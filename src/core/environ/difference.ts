import { revertList } from "./path-list.ts";

type Environment = Readonly<Record<string, string | undefined>>;

/** Null stands for a variable that is not set. */
export interface Change {
  readonly name: string;
  readonly before: string | null;
  readonly after: string | null;
  /** It holds entries between colons. */
  readonly list: boolean;
  /** If packages added to the list: its start, up to their last entry. */
  readonly first?: string | undefined;
}

/** What loading did to an environment, in a form that can be reversed. */
export type Difference = readonly Change[];

export function valueIn(environment: Environment, name: string): string | null {
  return (Object.hasOwn(environment, name) ? environment[name] : undefined) ?? null;
}

export function change(name: string, before: string | null, after: string | null, first?: string): Change {
  return { name, before, after, list: first !== undefined || name.endsWith("PATH"), first };
}

function withValues(environment: Environment, values: readonly (readonly [string, string | null])[]): Environment {
  const result = new Map(Object.entries(environment));
  for (const [name, text] of values) {
    if (text === null) result.delete(name);
    else result.set(name, text);
  }
  return Object.fromEntries(result);
}

export function applied(environment: Environment, difference: Difference): Environment {
  return withValues(
    environment,
    difference.map(({ name, after }) => [name, after]),
  );
}

/** What somebody has changed since stays as they left it. In a list, that is only their own entries. */
export function reverted(environment: Environment, difference: Difference): Environment {
  const old = ({ name, before, after, list }: Change): string | null => {
    const current = valueIn(environment, name);
    if (current === after) return before;
    return list && current !== null && after !== null ? revertList(name, before, after, current) : current;
  };
  return withValues(
    environment,
    difference.map((each) => [each.name, old(each)]),
  );
}
