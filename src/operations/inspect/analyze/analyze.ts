import { Catalog } from "../../../core/model/catalog.ts";
import type { Definition } from "../../../core/model/definition.ts";
import { packageId } from "../../../core/model/package.ts";
import type { Session } from "../../../session/session.ts";
import { splitFormat } from "../../../sources/settings/registry-path.ts";
import { WizError } from "../../../support/errors.ts";
import { didYouMean } from "../../../support/text/near.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import { nearSpellings } from "../search.ts";
import { Examiner, type Result } from "./examiner.ts";
import { doubtfulText, duplicateAliases, duplicatePackages, invalidFiles, outdatedSeal } from "./files.ts";
import { finding, type Finding, type NameFilter } from "./finding.ts";

export interface Analysis {
  readonly registries: readonly string[];
  readonly definitions: number;
  /** Errors first, and then by file. */
  readonly findings: readonly Finding[];
  readonly results: readonly Result[];
}

/** Elsewhere this is a warning, but a check of a mistyped path must not pass. */
function missingRegistries(session: Session): Finding[] {
  const { options, settings, inputs } = session;
  const named = [...(options.registries ?? settings.paths("registry.paths") ?? []), ...(options.addRegistries ?? [])];
  return named
    .map((registry) => inputs.absolute(splitFormat(registry).path))
    .filter((path) => !inputs.owner(path)?.isDirectory())
    .map((file) =>
      finding("missing-registry", { file }, "the registry is missing, or is no folder", "Check the path."),
    );
}

function nameFilter(catalog: Catalog, filters: readonly string[]): NameFilter {
  const holds = (name: string, filter: string): boolean => name.toLowerCase().includes(filter.toLowerCase());
  const idle = filters.find((filter) => !catalog.names().some((name) => holds(name, filter)));
  if (idle !== undefined) {
    const hint = didYouMean(nearSpellings(catalog, [idle])) ?? "A filter is part of a name, without a version.";
    throw new WizError(`no package has "${idle}" in its name`, { code: "unknown-package", hint });
  }
  return (name) => filters.length === 0 || filters.some((filter) => holds(name, filter));
}

function inOrder(a: Finding, b: Finding): number {
  return byCodePoint(a.severity, b.severity) || byCodePoint(a.file ?? "", b.file ?? "");
}

/** Checks the registries' files, and resolves each definition in whose name any filter occurs. */
export async function analyze(session: Session, filters: readonly string[], slowSeconds: number): Promise<Analysis> {
  const { system, reporter } = session;
  const registries = await session.registries();
  const layers = registries.map(({ layer }) => layer);
  const catalog = new Catalog(layers, system);
  const wanted = nameFilter(catalog, filters);
  const inFiles = registries.flatMap((registry) => [
    ...invalidFiles(registry),
    ...doubtfulText(registry, wanted),
    ...outdatedSeal(registry, (done, total) => reporter.progress?.(`Reading ${registry.path}`, done, total)),
    ...duplicatePackages(registry.layer, system, wanted),
    ...duplicateAliases(registry.layer, system, wanted),
  ]);

  const definitionsOf = (name: string): Definition[] => catalog.shelf(name)?.definitions() ?? [];
  const definitions = catalog.names().filter(wanted).flatMap(definitionsOf);
  const { ignoreImplicit = false, explain = false } = session.options;
  const start = session.startOptions("clean");
  const examiner = new Examiner(catalog, { start, ignoreImplicit, explain, slowSeconds });
  for (const [done, definition] of definitions.entries()) {
    reporter.progress?.(`Resolving ${packageId(definition)}`, done, definitions.length);
    examiner.examine(definition);
  }
  return {
    registries: catalog.registries,
    definitions: definitions.length,
    findings: [...missingRegistries(session), ...inFiles, ...examiner.findings].sort(inOrder),
    results: examiner.results,
  };
}
