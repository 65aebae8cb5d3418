import fs from "node:fs";
import { basename, join } from "node:path";
import { WizError, reasonOf } from "../../../support/errors.ts";
import { outputOf, type Surroundings } from "../../../support/programs/run.ts";
import { UNKNOWN_KIND, listTar, untar } from "./untar.ts";

const MAX_BYTES = 64 * 1024 ** 3;
const MAX_ENTRIES = 5_000_000;
const TAR_BLOCK_BYTES = 512;
const ARCHIVE_NAME = /\.(tar(\.\w+)?|tgz|tbz2?|txz|zip|7z)$/i;

/** By the bytes that a file starts with, since names mislead. All else is left to tar. */
const SIGNATURES = {
  unzip: "504b0304",
  "7z": "377abcaf271c",
};

export interface Extraction extends Surroundings {
  readonly into: string;
}

function startOf(file: string): Buffer {
  const start = Buffer.alloc(TAR_BLOCK_BYTES);
  const descriptor = fs.openSync(file, "r");
  fs.readSync(descriptor, start);
  fs.closeSync(descriptor);
  return start;
}

function programFor(archive: string): string | undefined {
  const start = startOf(archive).toString("hex");
  return Object.entries(SIGNATURES).find(([, hex]) => start.startsWith(hex))?.[0];
}

/** A parked domain or a proxy's login page answers any address with a page, and calls that a success. */
export function isPageInDisguise(file: string): boolean {
  return ARCHIVE_NAME.test(file) && /^\s*<[!?a-z]/i.test(startOf(file).toString());
}

function refuseEscape(path: string): void {
  if (/^[/\\]|(^|[/\\])\.\.([/\\]|$)/.test(path)) throw new Error(`its entry "${path}" lies outside its folder`);
}

function refuseSize(bytes: number, entries: number): void {
  if (bytes > MAX_BYTES) throw new Error(`it unpacks to more than ${MAX_BYTES / 1024 ** 3} GiB`);
  if (entries > MAX_ENTRIES) throw new Error(`it has more than ${MAX_ENTRIES} entries`);
}

async function unpackTar(archive: string, extraction: Extraction): Promise<void> {
  const { paths, bytes } = await listTar(archive, extraction);
  if (paths.length === 0) throw new Error(UNKNOWN_KIND);
  // tar takes a cut within an entry's header for the end.
  const isPlain = startOf(archive).toString("latin1", 257, 262) === "ustar";
  if (isPlain && fs.statSync(archive).size % TAR_BLOCK_BYTES !== 0) throw new Error("it is cut short");
  paths.forEach(refuseEscape);
  refuseSize(bytes, paths.length);
  await untar(archive, extraction.into, extraction);
}

/** unzip makes links only after all files, so none is written through. */
async function unzip(archive: string, extraction: Extraction): Promise<void> {
  const names = (await outputOf("unzip", ["-Z1", archive], extraction)).split("\n");
  names.forEach(refuseEscape);
  const totals = await outputOf("unzip", ["-Zt", archive], extraction);
  refuseSize(Number(/(\d+) bytes uncompressed/.exec(totals)?.[1]), names.length);
  await outputOf("unzip", ["-q", "-o", archive, "-d", extraction.into], extraction);
}

async function un7z(archive: string, extraction: Extraction): Promise<void> {
  const listing = await outputOf("7z", ["l", "-slt", "-ba", archive], extraction);
  const values = (key: string): string[] =>
    Array.from(listing.matchAll(new RegExp(`^${key} = (.*)`, "gm")), (m) => m[1]!);
  values("Path").forEach(refuseEscape);
  refuseSize(
    values("Size").reduce((sum, size) => sum + Number(size), 0),
    values("Path").length,
  );
  if (values("Attributes").some((mode) => /\bl[r-]/.test(mode))) throw new Error("it holds a symbolic link");
  await outputOf("7z", ["x", "-y", `-o${extraction.into}`, archive], extraction);
}

/** A folder is copied, as if it were the top folder of an archive. Nothing is written outside `into`. */
export async function extract(archive: string, extraction: Extraction): Promise<void> {
  try {
    if (fs.statSync(archive).isDirectory()) {
      const options = { recursive: true, preserveTimestamps: true, verbatimSymlinks: true };
      return await fs.promises.cp(fs.realpathSync(archive), join(extraction.into, basename(archive)), options);
    }
    const program = programFor(archive);
    if (program === "unzip") await unzip(archive, extraction);
    else if (program === "7z") await un7z(archive, extraction);
    else await unpackTar(archive, extraction);
  } catch (error) {
    const hint = "Check that it is the right file, and whole. If it is in the cache, remove it to download it again.";
    throw new WizError(`cannot unpack ${archive}: ${reasonOf(error)}`, { code: "bad-archive", hint });
  }
}
