import { existsSync } from "node:fs";
import { Catalog } from "../../../core/model/catalog.ts";
import type { Session } from "../../../session/session.ts";
import { registryIn, snapshotsOf } from "../../../sources/registry/snapshot.ts";
import { splitFormat } from "../../../sources/settings/registry-path.ts";
import { WizError } from "../../../support/errors.ts";
import { didYouMean } from "../../../support/text/near.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import { nearSpellings } from "../search.ts";
import type { Result } from "./examiner.ts";
import { duplicateAliases, invalidFiles, outdatedSeal } from "./files.ts";
import { finding, type Finding, type NameFilter } from "./finding.ts";
import { KeptAnalysis } from "./kept.ts";
import { bringUpToDate } from "./reports.ts";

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

/** Each once, and none that the disk disproves at this moment. */
function distinct(findings: readonly Finding[]): Finding[] {
  const found = new Map<string, Finding>();
  for (const { unless, ...one } of new Set(findings)) {
    const key = `${one.file}\0${one.message}`;
    if (!found.has(key) && !(unless && existsSync(unless))) found.set(key, one);
  }
  return [...found.values()];
}

/** Checks the registries' files, and resolves each definition in whose name any filter occurs. */
export async function analyze(session: Session, filters: readonly string[], slowSeconds: number): Promise<Analysis> {
  const { system, reporter } = session;
  const opened = await session.registries();
  // First, or a registry that is read bit by bit would warn of each one too.
  const invalid = opened.map(invalidFiles);
  const snapshots = snapshotsOf(opened.map(({ layer }) => layer));
  const registries = snapshots?.map(registryIn) ?? opened;
  const layers = registries.map(({ layer }) => layer);
  const catalog = new Catalog(layers, system);
  const wanted = nameFilter(catalog, filters);
  const names = catalog.names().filter(wanted);

  const { ignoreImplicit = false, explain = false } = session.options;
  const { identity, caller, ...start } = session.startOptions("clean");
  const premises = { start, identity: identity(), ignoreImplicit, explain };
  const kept = new KeptAnalysis(snapshots && session.cache, [catalog.registries, system, premises], caller);
  const earlier = kept.read();

  const agreement = { before: new Set(earlier.agreed), now: [] };
  const inFiles = opened.flatMap((registry, i) => [
    ...invalid[i]!,
    ...outdatedSeal(registry, (done, total) => reporter.progress?.(`Reading ${registry.path}`, done, total), agreement),
    ...duplicateAliases(layers[i]!, system, wanted),
  ]);
  const options = { ...premises, slowSeconds, start: { ...start, caller: { ...caller } } };
  const inquiry = { catalog, registries, snapshots, names, options, reporter };
  const knowledge = await bringUpToDate(inquiry, earlier);
  kept.write({ ...knowledge, agreed: agreement.now });

  const reports = names.map((name) => knowledge.reports.get(name)!);
  const verdicts = reports.flatMap((report) => report.verdicts);
  const findings = [
    ...missingRegistries(session),
    ...inFiles,
    ...reports.flatMap((report) => report.inFiles),
    ...distinct(verdicts.flatMap((verdict) => verdict.findings)),
  ];
  return {
    registries: catalog.registries,
    definitions: verdicts.length,
    findings: findings.sort(inOrder),
    results: verdicts.flatMap(({ results }) => results),
  };
}
