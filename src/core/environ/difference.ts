import { revertList } from "./path-list.ts";

type Environment = Readonly<Record<string, string | undefined>>;

export interface Change {
  readonly name: string;
  /** Null if it was not set. */
  readonly before: string | null;
  readonly after: string;
  /** It holds entries between colons. */
  readonly list: boolean;
}

/** What loading did to an environment, in a form that can be reversed. */
export type Difference = readonly Change[];

export function valueIn(environment: Environment, name: string): string | null {
  return (Object.hasOwn(environment, name) ? environment[name] : undefined) ?? null;
}

export function differenceFrom(
  environment: Environment,
  variables: Readonly<Record<string, string>>,
  lists: ReadonlySet<string>,
): Difference {
  return Object.entries(variables).map(([name, after]) => ({
    name,
    before: valueIn(environment, name),
    after,
    list: lists.has(name) || name.endsWith("PATH"),
  }));
}

export function applied(environment: Environment, difference: Difference): Environment {
  return { ...environment, ...Object.fromEntries(difference.map(({ name, after }) => [name, after])) };
}

/** What somebody has changed since stays as they left it. In a list, that is only their own entries. */
export function reverted(environment: Environment, difference: Difference): Environment {
  const result = new Map(Object.entries(environment));
  for (const { name, before, after, list } of difference) {
    const current = valueIn(environment, name);
    const text = current === after ? before : list && current !== null ? revertList(before, after, current) : current;
    if (text === null) result.delete(name);
    else result.set(name, text);
  }
  return Object.fromEntries(result);
}
