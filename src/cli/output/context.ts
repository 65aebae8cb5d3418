import { ownEnvironment, type Context } from "../../core/environ/compose.ts";
import { textOf } from "../../core/environ/value.ts";
import { byCodePoint } from "../../support/text/order.ts";
import { posixQuoteIfNeeded } from "../../support/text/quote.ts";
import { printJson } from "./print.ts";
import { printTables, type Column } from "./table.ts";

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
  if (json) return printJson({ registries, packages, aliases, environ: Object.fromEntries(environ) });

  const entriesOf = (name: string, text: string): string[] => {
    if (name === "WIZ_CONTEXT") return [`${text.slice(0, 32)}…`];
    return context.pathLists.has(name) || name === "PATH" ? text.split(":") : [text];
  };
  const tables: [Column[], string[][]][] = [
    [[{ title: "#" }, { title: "Registry" }], registries.map((path, layer) => [String(layer), path])],
    [
      [{ title: "Package" }, { title: "#" }, { title: "Description", overflow: "cut" }],
      packages.map(({ id, registry, description }) => [id, String(registries.indexOf(registry)), description ?? ""]),
    ],
    [[{ title: "Alias" }, { title: "Command" }], aliases.map(({ name, command }) => [name, command])],
    [
      [{ title: "Variable" }, { title: "Value" }],
      environ.flatMap(([name, text]) => entriesOf(name, text).map((entry, i) => [i === 0 ? name : "", entry])),
    ],
  ];
  await printTables(tables);
}
