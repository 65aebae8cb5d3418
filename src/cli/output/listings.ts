import { basename } from "node:path";
import { describeWantedSystem } from "../../core/model/system.ts";
import type { Scope } from "../../operations/inspect/listing.ts";
import type { AliasRow, PackageRow } from "../../operations/inspect/rows.ts";
import { print } from "./print.ts";
import { printTable, type Column } from "./table.ts";

export interface Table {
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly string[])[];
}

interface Field<Row> extends Column {
  readonly cell: (row: Row) => string | null;
}

/** A short name for each registry: its folder's or, for a `.wiz/registry`, that of the folder around it. */
function registryLabels({ catalog: { registries } }: Scope): Map<string, string> {
  const labels = registries.map((path) => basename(path.replace(/\/\.wiz\/registry$/, "")) || "/");
  const isShared = (label: string): boolean => labels.indexOf(label) !== labels.lastIndexOf(label);
  return new Map(labels.map((label, layer) => [registries[layer]!, isShared(label) ? `${label}#${layer}` : label]));
}

/** Leaves out the columns that no row fills. */
function toTable<Row>(fields: readonly Field<Row>[], rows: readonly Row[]): Table {
  const columns = fields.filter(({ cell }) => rows.some(cell));
  return { columns, rows: rows.map((row) => columns.map(({ cell }) => cell(row) ?? "")) };
}

function packageFields(scope: Scope): Field<PackageRow>[] {
  const labels = registryLabels(scope);
  return [
    { title: "Package", cell: ({ name }) => name },
    { title: "Version", cell: ({ version }) => version ?? "-" },
    { title: "Variants", overflow: "cut", cell: ({ variants }) => variants.join(", ") },
    { title: "System", cell: ({ system }) => (scope.catalog.system ? null : describeWantedSystem(system ?? {})) },
    { title: "Registry", cell: ({ registry }) => labels.get(registry) ?? registry },
    { title: "Description", overflow: "cut", cell: ({ description }) => description?.replace(/\s+/g, " ") ?? null },
  ];
}

export function packageTable(scope: Scope, rows: readonly PackageRow[]): Table {
  return toTable(packageFields(scope), rows);
}

export function aliasTable(scope: Scope, rows: readonly AliasRow[]): Table {
  const fields = packageFields(scope)
    .filter(({ title }) => title !== "Variants")
    .map((field): Field<AliasRow> => ({ ...field, cell: (row) => field.cell(row.package) }));
  return toTable([{ title: "Command", cell: (row) => row.request ?? `${row.alias} (shadowed)` }, ...fields], rows);
}

/** Prints the tables that have rows, and then what their registries' labels stand for. */
export async function printListing(scope: Scope, tables: readonly Table[]): Promise<void> {
  for (const { columns, rows } of tables.filter((table) => table.rows.length > 0)) {
    await printTable(columns, rows);
    print();
  }
  const legend = Array.from(registryLabels(scope), ([path, label]) => [label, path]);
  if (legend.length > 0) await printTable([{ title: "Registry" }, { title: "Path" }], legend);
}
