import { compose } from "../../core/environ/compose.ts";
import type { StartOptions } from "../../core/environ/start.ts";
import { textOf } from "../../core/environ/value.ts";
import { resolve } from "../../core/explain/resolve.ts";
import type { Catalog } from "../../core/model/catalog.ts";
import type { Edge } from "../../core/resolve/solution.ts";
import type { SolveOptions } from "../../core/resolve/solver.ts";
import { WizError } from "../../support/errors.ts";
import { byCodePoint } from "../../support/text/order.ts";
import type { Preview } from "../state/protocol.ts";
import { describe } from "./entries.ts";

function why({ kind, from }: Edge): string {
  return from ? `for ${from.name}` : kind === "request" ? "requested" : "auto-use";
}

/** What a launch of these requests would get, or why it would fail. */
export function preview(
  catalog: Catalog,
  requests: readonly string[],
  options: SolveOptions,
  start: StartOptions,
): Preview {
  try {
    const solution = resolve(catalog, requests.map(catalog.request), options);
    const context = compose(solution.packages, catalog.registries, start);
    const requested = new Set(solution.edges().flatMap(({ kind, to }) => (kind === "request" ? [to] : [])));
    const nearestFirst = solution.packages
      .toReversed()
      .sort((a, b) => Number(requested.has(b)) - Number(requested.has(a)));
    const dropped = [...requested]
      .filter(({ name }) => !solution.choices.get(name)!.active)
      .map(({ id, definition }) => ({
        id,
        why: `left out: only with ${definition.conditions.map(({ text }) => text).join(", ")}`,
      }));
    const reasons = nearestFirst.map((chosen) => ({
      id: chosen.id,
      why: requested.has(chosen) ? "requested" : why(solution.choices.get(chosen.name)!.via),
    }));
    return {
      packages: [...dropped, ...reasons],
      variables: [...context.setBy.keys()]
        .sort(byCodePoint)
        .map((name) => [name, textOf(context.variables.get(name)!)]),
      aliases: [...context.aliases]
        .sort(([, a], [, b]) => nearestFirst.indexOf(a.package) - nearestFirst.indexOf(b.package))
        .map(([name, { text, package: owner }]) => ({ name, command: text, owner: owner.id })),
      warnings: [...solution.warnings, ...context.warnings],
      details: new Map(
        Array.from(requested, ({ name, definition, variant }) => [
          name,
          describe(catalog.shelf(name)!, definition, variant),
        ]),
      ),
    };
  } catch (error) {
    if (!(error instanceof WizError)) throw error;
    return { conflict: error.hint ? `${error.message}\n${error.hint}` : error.message };
  }
}
