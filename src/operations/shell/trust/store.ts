import fs from "node:fs";
import { join } from "node:path";
import { FileError, WizError } from "../../../support/errors.ts";
import { writeAtomically } from "../../../support/files/atomic.ts";
import { makeFolders } from "../../../support/files/guest.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { sha256 } from "../../../support/text/digest.ts";
import { describeChanges } from "./changes.ts";
import { readCovered, type Content, type CoveredFile } from "./content.ts";

const FORMAT = 1;
const NAME_LENGTH = 32;

interface TrustRecord {
  readonly format: number;
  readonly project: string;
  readonly files?: readonly CoveredFile[];
}

function trustFolder(inputs: Inputs): string {
  const home = inputs.home();
  const named = inputs.variable("XDG_DATA_HOME");
  const base = named?.startsWith("/") ? named : home && join(home, ".local", "share");
  if (!base) throw new WizError("there is no folder to keep trust in", { code: "no-home", hint: "Set HOME." });
  return join(base, "wiz", "trust");
}

/** Undefined if it is missing or damaged, for then nothing is trusted. */
function readRecord(file: string): TrustRecord | undefined {
  let record: Partial<TrustRecord> | null;
  try {
    record = JSON.parse(fs.readFileSync(file, "utf8")) as Partial<TrustRecord> | null;
  } catch {
    return undefined;
  }
  if (typeof record?.format === "number" && record.format > FORMAT) {
    const reason = `this trust record has format ${record.format}, and this wiz reads format ${FORMAT}`;
    throw new FileError(file, undefined, reason, 'Use a newer wiz, or run "wiz deny" and then "wiz allow".');
  }
  return record?.format === FORMAT && Array.isArray(record.files) ? (record as TrustRecord) : undefined;
}

/**
 * What the user has said about one project file. Each answer is a file whose name holds the digest of what was allowed,
 * so that a prompt can tell a new answer by which files exist.
 */
export class Trust {
  readonly folder: string;
  readonly denial: string;

  constructor(
    inputs: Inputs,
    private readonly project: string,
  ) {
    this.folder = join(trustFolder(inputs), sha256(project).slice(0, NAME_LENGTH));
    this.denial = join(this.folder, "denied.json");
  }

  get isDenied(): boolean {
    return fs.existsSync(this.denial);
  }

  get wasEverAllowed(): boolean {
    return this.records().length > 0;
  }

  recordOf({ scope, digest }: Content): string {
    return join(this.folder, `${sha256(scope).slice(0, NAME_LENGTH)}-${digest}.json`);
  }

  allows(content: Content): boolean {
    return !this.isDenied && readRecord(this.recordOf(content))?.project === this.project;
  }

  /** The files as they were last allowed: for the same scope if they ever were, and else for another. */
  earlier(content: Content): readonly CoveredFile[] | undefined {
    const [file] = [...this.rivalsOf(content), ...this.records()];
    return file === undefined ? undefined : readRecord(file)?.files;
  }

  /**
   * Undefined if some record has the project file as it is now. Otherwise its difference: such a file is not trusted, so
   * nothing that it names should be read.
   */
  unknownText(): string[] | undefined {
    const now = readCovered([this.project]);
    const earlier = this.records().flatMap(
      (file) => readRecord(file)?.files?.find(({ path }) => path === this.project) ?? [],
    );
    return earlier.some(({ sha256 }) => sha256 === now[0]!.sha256)
      ? undefined
      : describeChanges(earlier.slice(0, 1), now);
  }

  allow(content: Content): void {
    this.replace(this.recordOf(content), [...this.rivalsOf(content), this.denial], { files: content.files });
  }

  deny(): void {
    this.replace(this.denial, this.records(), {});
  }

  private replace(file: string, old: readonly string[], fields: Partial<TrustRecord>): void {
    const record = { format: FORMAT, project: this.project, ...fields };
    makeFolders(this.folder, 0o700);
    writeAtomically(file, `${JSON.stringify(record, null, 2)}\n`, { mode: 0o600 });
    for (const other of old) if (other !== file) fs.rmSync(other, { force: true });
  }

  private records(): string[] {
    const names = fs.existsSync(this.folder) ? fs.readdirSync(this.folder) : [];
    return names.filter((name) => /^\w+-\w+\.json$/.test(name)).map((name) => join(this.folder, name));
  }

  private rivalsOf(content: Content): string[] {
    const start = this.recordOf({ ...content, digest: "" }).replace(/\.json$/, "");
    return this.records().filter((file) => file.startsWith(start));
  }
}
