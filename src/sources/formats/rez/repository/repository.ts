import { quickHash } from "../../../../support/text/hash.ts";
import { inMilliseconds } from "../../../../support/files/inputs.ts";
import { DamagedIndex } from "../../../registry/index-reader.ts";
import type { Problem } from "../../../registry/scan.ts";
import type { FormatSession } from "../../format.ts";
import type { RezSettings } from "../site/settings.ts";
import { Family } from "./family.ts";
import { IndexFile, SEAL_NAME } from "./index-file.ts";
import { KeptFamilies } from "./kept.ts";
import { familyNames, listFamily, placeOf, sealStamp, type Listing, type Place } from "./layout.ts";
import { readWithoutRunning, type Reading } from "./reading.ts";
import { digestOf, runFiles, type Ran } from "./running.ts";
import { Watch } from "./watch.ts";

export interface RepositoryOptions {
  readonly session: FormatSession;
  readonly settings: RezSettings;
  readonly mayRun: boolean;
  /** Those of the solve that is under way. */
  readonly requests: () => readonly string[] | undefined;
  readonly onProblem: (problem: Problem) => void;
}

/** A family whose files are being read. */
interface Unread {
  readonly name: string;
  readonly stamp: string;
  readonly listing: Listing;
  /** For each file. Undefined where it has to be run. */
  readonly readings: (Reading | undefined)[];
}

export const ALLOW_HINT = "The project names this repository, so read its files and then run: wiz allow";

/** One folder of families. A family is read when it is first asked for, and no file is run before then. */
export class Repository {
  /** A file that would have had to be run, and may not be. */
  withheld: string | undefined;
  private seal: IndexFile | undefined;
  private kept: KeptFamilies | undefined;
  private allNames: string[] | undefined;
  private readonly families = new Map<string, Family | undefined>();
  /** The families with a `@late` list of requirements. */
  private readonly late = new Set<string>();
  private readonly watch: Watch;

  constructor(
    readonly root: string,
    private readonly options: RepositoryOptions,
  ) {
    const { inputs } = options.session;
    this.watch = new Watch(root, inputs);
    if (inputs.file(`${root}/${SEAL_NAME}`))
      this.seal = this.unlessDamaged(() => new IndexFile(`${root}/${SEAL_NAME}`));
  }

  get isSealed(): boolean {
    return this.seal !== undefined;
  }

  get mayRun(): boolean {
    return this.options.mayRun;
  }

  /** Undefined if it has no version. */
  family(name: string): Family | undefined {
    if (!this.families.has(name)) this.load([name]);
    return this.families.get(name);
  }

  /** Reads the whole repository. */
  all(): Family[] {
    // The folder itself changes when a family comes or goes.
    this.options.session.inputs.file(this.root);
    const names = (this.allNames ??= familyNames(this.root));
    this.load(names.filter((name) => !this.families.has(name)));
    return names.flatMap((name) => this.families.get(name) ?? []);
  }

  /** Forgets what was computed from the requests. Returns whether there was any such thing. */
  forgetLate(): boolean {
    const any = this.late.size > 0;
    for (const name of this.late) this.families.delete(name);
    this.late.clear();
    return any;
  }

  private load(names: readonly string[]): void {
    const { inputs, reporter } = this.options.session;
    const waiting: Unread[] = [];
    for (let i = 0; i < names.length; i++) {
      const name = names[i]!;
      const place = placeOf(this.root, name, inputs);
      const found = place && (this.fromSeal(place) ?? this.fromFiles(place));
      if (!found || found instanceof Family) this.accept(name, found);
      else if (found.readings.includes(undefined) && this.mayRun) waiting.push(found);
      else this.finish(found, []);
      if (names.length > 1) reporter.progress?.(`Reading ${this.root}`, i + 1, names.length);
    }
    if (waiting.length === 0) return;
    const toRun = waiting.map(({ listing, readings }) => listing.files.filter((_, at) => !readings[at]));
    const results = runFiles(toRun.flat(), {
      root: this.root,
      session: this.options.session,
      settings: this.options.settings,
      requests: this.options.requests(),
      onProgress: (done, total) =>
        names.length > 1 && reporter.progress?.(`Running the files in ${this.root}`, done, total),
    });
    waiting.forEach((unread, at) => this.finish(unread, results.splice(0, toRun[at]!.length)));
  }

  /** rez touches a family's folder with each release, so that folder's time tells whether the seal still covers it. */
  private fromSeal(place: Place): Family | undefined {
    const family = this.seal && this.unlessDamaged(() => this.seal!.family(place.name));
    return family?.head.stamp === sealStamp(place) ? family : undefined;
  }

  private fromFiles(place: Place): Family | Unread {
    const { session, settings } = this.options;
    const { inputs } = session;
    const { name, stats } = place;
    const listing = listFamily(this.root, place);
    this.watch.add(place, listing);
    const all = [{ ino: stats.ino, ctimeMs: inMilliseconds(stats.ctimeNs) }, ...listing.seen.values()];
    const isSettled = all.every(({ ctimeMs }) => inputs.isSettled(ctimeMs));
    const stamp = isSettled ? quickHash(all.map(({ ino, ctimeMs }) => `${ino} ${ctimeMs}`).join()).toString(16) : "";
    const kept = (this.kept ??= new KeptFamilies(this.root, session.cache)).get(name);
    if (kept?.head.stamp === stamp) {
      const { ran } = kept.head;
      if (!ran || (this.mayRun && ran.digest === digestOf(ran.reads, { inputs, settings }))) return kept;
    }
    return { name, stamp, listing, readings: listing.files.map((found) => readWithoutRunning(this.root, found)) };
  }

  private finish({ name, stamp, listing, readings }: Unread, results: readonly Ran[]): void {
    const { session, settings } = this.options;
    const reads = results.map((result) => result.reads);
    const pending = results.map(({ reading }) => reading);
    const all = readings.map((reading, at): Reading => {
      const known = reading ?? pending.shift();
      if (known) return known;
      const path = listing.files[at]!.file;
      this.withheld = `${this.root}/${path}`;
      return { problem: { path, reason: "it has code, which is not allowed to run", hint: ALLOW_HINT } };
    });
    const problems = [...listing.problems, ...all.flatMap((one) => ("problem" in one ? one.problem : []))];
    const digest = reads.length > 0 ? digestOf(reads, { inputs: session.inputs, settings }) : "";
    const family = Family.of(
      name,
      all.flatMap((one) => ("releases" in one ? one.releases : [])),
      { stamp, problems: problems.length > 0 ? problems : undefined, ran: digest ? { reads, digest } : undefined },
    );
    const isLate = reads.some(({ requests }) => requests);
    if (isLate) this.late.add(name);
    const isWhole = this.mayRun || !readings.includes(undefined);
    const lasts = stamp && digest !== undefined && !isLate && !reads.some(({ unprovable }) => unprovable);
    if (isWhole && lasts) this.kept!.add(family);
    this.accept(name, family);
  }

  private accept(name: string, family: Family | undefined): void {
    family?.head.problems?.forEach(this.options.onProblem);
    this.families.set(name, family?.versions.length ? family : undefined);
  }

  private unlessDamaged<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof DamagedIndex)) throw error;
      this.seal = undefined;
      const hint = `The files were read instead. Run: wiz index rez:${this.root}`;
      this.options.onProblem({ path: SEAL_NAME, reason: error.reason, hint });
      return undefined;
    }
  }
}
