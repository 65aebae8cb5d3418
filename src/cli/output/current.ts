import type { Current } from "../../operations/inspect/current.ts";
import { printJson } from "./print.ts";
import { printTables, type Column } from "./table.ts";

/** Shows what `wiz context` shows. */
export async function printCurrent(current: Current, json: boolean): Promise<void> {
  const { registries, packages, aliases, environ } = current;
  if (json) return printJson({ ...current, environ: Object.fromEntries(environ) });
  const tables: [Column[], string[][]][] = [
    [
      [{ title: "#" }, { title: "Registry" }],
      registries.map(({ path, exists }, layer) => [String(layer), exists ? path : `${path} (gone)`]),
    ],
    [
      [{ title: "Package" }, { title: "#" }, { title: "Description", overflow: "cut" }],
      packages.map(({ id, registry, description }) =>
        registry === null
          ? [id, "-", "(not in the registries now)"]
          : [id, String(registries.findIndex(({ path }) => path === registry)), description ?? ""],
      ),
    ],
    [[{ title: "Alias" }, { title: "Command" }], aliases.map(({ name, command }) => [name, command])],
    [
      [{ title: "Variable" }, { title: "Value" }],
      environ.flatMap(([name, text]) =>
        (text !== null && name.endsWith("PATH") ? text.split(":") : [text ?? "(unset)"]).map((entry, i) => [
          i === 0 ? name : "",
          entry,
        ]),
      ),
    ],
  ];
  await printTables(tables);
}
