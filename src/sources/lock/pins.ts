import { lowest } from "../../core/model/bits.ts";
import type { Catalog } from "../../core/model/catalog.ts";
import type { Package } from "../../core/model/package.ts";
import { qualify, type Request } from "../../core/model/request.ts";
import type { Solution } from "../../core/resolve/solution.ts";
import { solve, type SolveOptions } from "../../core/resolve/solver.ts";
import { WizError } from "../../support/errors.ts";
import { didYouMean, nearest } from "../../support/text/near.ts";

/** For each name, what the solver tries first. */
export type Pins = Map<string, Request>;

/** A request for exactly this package, whatever scheme its version follows. */
export function pin({ id, definition, variant }: Package): Request {
  const { namespace, identifier, version } = definition;
  const accepts = (other: string): boolean => other === version;
  return { text: id, namespace, identifier, variant: variant?.identifier, specifiers: [], prerelease: true, accepts };
}

/** A package whose variant has gone keeps its version. */
export function pinsFor(packages: readonly Package[], catalog: Catalog): Pins {
  return new Map(
    packages.map((one) => {
      const exact = pin(one);
      return [one.name, catalog.shelf(one.name)?.matching(exact) ? exact : { ...exact, variant: undefined }];
    }),
  );
}

/** The names of the locked packages that the words mean. A bare word means that name in every namespace. */
export function lockedNames(packages: readonly Package[], words: readonly string[], file: string): string[] {
  return words.flatMap((word) => {
    const meant = packages.filter(({ definition: { namespace, identifier } }) =>
      [identifier, `${namespace}::${identifier}`].includes(word),
    );
    if (meant.length > 0) return meant.map(({ name }) => name);
    const known = packages.map(({ definition: d }) => qualify(word.includes("::") ? d.namespace : "", d.identifier));
    const hint = didYouMean(nearest(word, known)) ?? "--update takes the names of locked packages, without versions.";
    throw new WizError(`${file} holds no package called "${word}"`, { code: "not-locked", hint });
  });
}

/** Pins under which the named packages move on, and the others only as far as that takes. */
export function pinsForUpdate(
  { catalog, requests }: { readonly catalog: Catalog; readonly requests: readonly Request[] },
  locked: readonly Package[],
  names: readonly string[],
  options: SolveOptions,
): Pins {
  const attempt = (extra: readonly Request[], prefer?: Pins): Solution | undefined => {
    const outcome = solve(catalog, [...requests, ...extra], { ...options, prefer });
    return "solution" in outcome ? outcome.solution : undefined;
  };
  const rank = (one: Package): number => lowest(catalog.shelf(one.name)!.matching(pin(one)));
  const others = pinsFor(locked, catalog);
  for (const name of names) others.delete(name);

  // A pinned package that is decided earlier would hold a named one back. So each named one is required to go as far
  // as it does with no pins at all, unless the pins let it go further.
  const [gentle, fresh] = [attempt([], others), attempt([])];
  const goals = names.flatMap((name) => {
    const [held, free] = [gentle, fresh].map((solution) => solution?.choices.get(name)?.package);
    return held && free && rank(free) < rank(held) ? pin(free) : [];
  });
  const moved = goals.length > 0 ? attempt(goals, others) : undefined;
  // The extra requests would change the order of the packages, so this solution only lends its choices.
  return moved ? pinsFor(moved.packages, catalog) : others;
}
