import { readFileSync } from "node:fs";
import type { Cache } from "../../../support/cache/folder.ts";
import { orNothing } from "../../../support/errors.ts";
import type { Environment } from "../../../support/files/inputs.ts";
import { BUILD } from "../../../support/installation.ts";
import { sha256 } from "../../../support/text/digest.ts";
import type { Verdict } from "./examiner.ts";
import type { Finding } from "./finding.ts";
import type { Imprint } from "./reach.ts";

/** All that is known of one name. */
export interface NameReport<F = Finding> {
  /** What is wrong in its files, whether or not their definitions can be used. */
  readonly inFiles: readonly F[];
  /** One for each usable definition, newest first. */
  readonly verdicts: readonly Verdict<F>[];
}

/** What one analysis leaves for the next. */
export interface Knowledge {
  readonly imprints: ReadonlyMap<string, Imprint>;
  readonly reports: ReadonlyMap<string, NameReport>;
  /** The ids of the auto-use packages, in their order. */
  readonly autoUse: string;
  /** The caller's variables that any report rests on. */
  readonly consulted: readonly string[];
  /** Marks of the files that were seen to agree with their seal. */
  readonly agreed: readonly string[];
}

interface Stored extends Omit<Knowledge, "imprints" | "reports"> {
  readonly owner: string;
  readonly imprints: [string, Imprint][];
  /** They give findings by position, since a fault in one package shows in all that require it. */
  readonly reports: [string, NameReport<number>][];
  readonly findings: readonly Finding[];
}

const NOTHING: Knowledge = { imprints: new Map(), reports: new Map(), autoUse: "", consulted: [], agreed: [] };

function converted<A, B>(
  reports: Iterable<[string, NameReport<A>]>,
  convert: (one: A) => B,
): [string, NameReport<B>][] {
  return Array.from(reports, ([name, { inFiles, verdicts }]) => [
    name,
    {
      inFiles: inFiles.map(convert),
      verdicts: verdicts.map(({ digest, results, findings }) => ({ digest, results, findings: findings.map(convert) })),
    },
  ]);
}

/** The cache's file for one set of registries, system and options. Only the build that wrote it reads it. */
export class KeptAnalysis {
  private readonly name: string;

  constructor(
    private readonly cache: Cache | undefined,
    premises: unknown,
    private readonly caller: Environment,
  ) {
    this.name = `analysis-${sha256(JSON.stringify(premises)).slice(0, 32)}`;
  }

  read(): Knowledge {
    const { cache, name } = this;
    const stored = cache && orNothing(() => JSON.parse(readFileSync(cache.file("indexes", name), "utf8")) as Stored);
    if (!Array.isArray(stored?.consulted) || stored.owner !== this.ownerFor(stored.consulted)) return NOTHING;
    const reports = new Map(converted(stored.reports, (position) => stored.findings[position]!));
    return { ...stored, imprints: new Map(stored.imprints), reports };
  }

  write(knowledge: Knowledge): void {
    if (!this.cache) return;
    const positions = new Map<Finding, number>();
    const positionOf = (one: Finding): number => positions.get(one) ?? positions.set(one, positions.size).get(one)!;
    const stored: Stored = {
      ...knowledge,
      owner: this.ownerFor(knowledge.consulted),
      imprints: [...knowledge.imprints],
      reports: converted(knowledge.reports, positionOf),
      findings: [...positions.keys()],
    };
    this.cache.store("indexes", this.name, JSON.stringify(stored));
  }

  private ownerFor(consulted: readonly string[]): string {
    return sha256(JSON.stringify([BUILD, consulted.map((name) => this.caller[name])]));
  }
}
