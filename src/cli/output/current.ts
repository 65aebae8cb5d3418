import { existsSync } from "node:fs";
import { contribution } from "../environ/contribution.ts";
import { WizError } from "../errors.ts";
import { byCodePoint } from "../text/order.ts";
import type { Call } from "./call.ts";
import { currentRecord, currentScene } from "./current.ts";
import { print, printJson } from "./output.ts";
import { printTable, type Column } from "./table.ts";

/** Shows what `wiz context` shows. The values are those that the caller has now. */
export async function showCurrent(call: Call): Promise<void> {
  const record = currentRecord(call);
  if (!record) {
    const hint = 'Start one with "wiz use REQUEST". "wiz use --view REQUEST" describes one without starting it.';
    throw new WizError("this is not a wiz environment: WIZ_CONTEXT is not set", { code: "no-context", hint });
  }
  const scene = await currentScene(call, record);
  const caller = call.inputs.environment;
  const defined = new Map(scene.packages.map(({ id, definition }) => [id, definition]));
  const registries = record.registries.map((path) => ({ path, exists: existsSync(path) }));
  const packages = record.packages.map((id) => ({
    id,
    description: defined.get(id)?.description ?? null,
    registry: defined.get(id)?.source.registry ?? null,
    file: defined.get(id)?.source.file ?? null,
  }));
  const parts = scene.packages.map(contribution);
  const aliases = [...new Map(parts.flatMap((part) => [...part.aliases]))]
    .map(([name, alias]) => ({ name, command: alias.text, package: alias.package.id }))
    .sort((a, b) => byCodePoint(a.name, b.name));
  const names = [...new Set(parts.flatMap((part) => [...part.environ.keys()]))].sort(byCodePoint);
  const environ = names.map((name) => [name, Object.hasOwn(caller, name) ? caller[name]! : null] as const);
  if (call.flag("json")) {
    return printJson({
      wiz: caller.WIZ_VERSION ?? null,
      registries,
      packages,
      aliases,
      environ: Object.fromEntries(environ),
    });
  }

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
          : [id, String(record.registries.indexOf(registry)), description ?? ""],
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
  for (const [position, [columns, rows]] of tables.filter(([, rows]) => rows.length > 0).entries()) {
    if (position > 0) print();
    await printTable(columns, rows);
  }
}
