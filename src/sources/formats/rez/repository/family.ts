import { haystack } from "../../../../core/model/layer.ts";
import { summarise, type Summary } from "../../../../core/model/summary.ts";
import type { Problem } from "../../../registry/scan.ts";
import { byNewest, versionKey } from "../language/version.ts";
import type { Reads } from "../python/python.ts";
import { toRezDefinition } from "./definition.ts";
import type { Release } from "./release.ts";

const ORDER = { prefer: byNewest, isPrerelease: () => false };

export interface FamilyHead {
  /** Tells whether its files are still the ones that were read. */
  readonly stamp: string;
  readonly summary: Summary;
  readonly problems?: readonly Problem[] | undefined;
  /** If some of its files were run: what they looked at, and a digest of what they found there. */
  readonly ran?: { readonly reads: readonly Reads[]; readonly digest: string } | undefined;
}

/** For searches and for `wiz run`. */
interface Words {
  readonly tools: readonly string[];
  readonly haystack: string;
}

/**
 * All the versions of one name in one repository. Its stored form is lines of JSON, each decoded only when it is needed:
 * the head, the words, and the releases from the newest down.
 */
export class Family {
  readonly head: FamilyHead;
  private readonly lines: string[] = [];
  private read = 0;

  constructor(
    readonly name: string,
    readonly text: string,
    private readonly decode: (line: string) => unknown = JSON.parse,
  ) {
    this.head = this.line(0) as FamilyHead;
  }

  static of(name: string, found: readonly Release[], head: Omit<FamilyHead, "summary">): Family {
    // Of two spellings of one version, such as 1.0 and 1-0, the first stays.
    const releases = found
      .toSorted((a, b) => byNewest(a.version, b.version))
      .filter(({ version }, at, all) => at === 0 || byNewest(all[at - 1]!.version, version) !== 0);
    const definitions = releases.map((release) => toRezDefinition(name, release, ""));
    const words: Words = {
      tools: [...new Set(releases.flatMap(({ tools }) => tools ?? []))],
      haystack: haystack(definitions),
    };
    const summary = { ...summarise(definitions, ORDER), keys: releases.map(({ version }) => versionKey(version)) };
    const lines = [{ ...head, summary }, words, ...releases];
    return new Family(name, lines.map((line) => JSON.stringify(line)).join("\n"));
  }

  get versions(): readonly string[] {
    return this.head.summary.versions;
  }

  get words(): Words {
    return this.line(1) as Words;
  }

  release(position: number): Release {
    return this.line(position + 2) as Release;
  }

  /** A solve seldom needs more than the first few. */
  private line(number: number): unknown {
    const { text, lines } = this;
    while (lines.length <= number) {
      const end = text.indexOf("\n", this.read);
      lines.push(text.slice(this.read, end < 0 ? undefined : end));
      this.read = end + 1;
    }
    return this.decode(lines[number]!);
  }
}
