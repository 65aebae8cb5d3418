import { ownEnvironment, type Context } from "../../core/environ/compose.ts";
import { textOf } from "../../core/environ/value.ts";
import type { Current } from "../../operations/inspect/current.ts";
import { byCodePoint } from "../../support/text/order.ts";
import { posixQuoteIfNeeded } from "../../support/text/quote.ts";
import { printJson } from "./print.ts";
import { printTables, titled } from "./table.ts";

function byName<T>(entries: Iterable<[string, T]>): [string, T][] {
  return [...entries].sort(([a], [b]) => byCodePoint(a, b));
}

/** Shows what `--view` shows. */
export async function printContext(context: Context, json: boolean): Promise<void> {
  const { registries } = context;
  const environ = byName(Object.entries(ownEnvironment(context)));
  const aliases = byName(context.aliases).map(([name, { words, text, package: owner }]) => ({
    name,
    command: words?.map((word) => posixQuoteIfNeeded(textOf(word))).join(" ") ?? text,
    package: owner.id,
  }));
  const packages = context.packages.map(({ id, definition, variant }) => ({
    id,
    name: definition.name,
    version: definition.version ?? null,
    variant: variant?.identifier ?? null,
    description: definition.description ?? null,
    ...definition.source,
  }));
  const unset = byName(context.unsetBy);
  const data = { registries, packages, aliases, environ: Object.fromEntries(environ) };
  if (json) return printJson(unset.length > 0 ? { ...data, unset: unset.map(([name]) => name) } : data);

  const entriesOf = (name: string, text: string): string[] => {
    if (name === "WIZ_CONTEXT") return [`${text.slice(0, 32)}…`];
    return context.pathLists.has(name) || name === "PATH" ? text.split(":") : [text];
  };
  const rows = packages.map(({ id, registry, description }) => [
    id,
    `${registries.indexOf(registry)}`,
    description ?? "",
  ]);
  await printParts(
    registries,
    rows,
    aliases,
    byName([
      ...environ.map(([name, text]): [string, string[]] => [name, entriesOf(name, text)]),
      ...unset.map(([name, { id }]): [string, string[]] => [name, [`(unset by ${id})`]]),
    ]),
  );
}

/** Shows what `wiz context` shows. */
export async function printCurrent(current: Current, json: boolean): Promise<void> {
  const { registries, packages, aliases, environ } = current;
  if (json) return printJson({ ...current, environ: Object.fromEntries(environ) });
  await printParts(
    registries.map(({ path, exists }) => (exists ? path : `${path} (gone)`)),
    packages.map(({ id, registry, description }) => {
      const layer = registries.findIndex(({ path }) => path === registry);
      return registry === null ? [id, "-", "(not in the registries now)"] : [id, String(layer), description ?? ""];
    }),
    aliases,
    environ.map(([name, text]) => [
      name,
      text !== null && name.endsWith("PATH") ? text.split(":") : [text ?? "(unset)"],
    ]),
  );
}

function printParts(
  registries: readonly string[],
  packages: string[][],
  aliases: Current["aliases"],
  environ: [name: string, entries: string[]][],
): Promise<void> {
  return printTables([
    [titled("#", "Registry"), registries.map((path, layer) => [String(layer), path])],
    [[...titled("Package", "#"), { title: "Description", overflow: "cut" }], packages],
    [titled("Alias", "Command"), aliases.map(({ name, command }) => [name, command])],
    [
      titled("Variable", "Value"),
      environ.flatMap(([name, all]) => all.map((entry, i) => [i === 0 ? name : "", entry])),
    ],
  ]);
}
