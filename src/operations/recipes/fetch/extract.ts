import fs from "node:fs";
import { basename, join } from "node:path";
import type { Readable } from "node:stream";
import { Unpack } from "tar";
import { WizError, reasonOf } from "../../../support/errors.ts";
import { outputOf, type Run, type Surroundings } from "../../../support/programs/run.ts";

const MAX_BYTES = 64 * 1024 ** 3;
const MAX_ENTRIES = 5_000_000;
const UNKNOWN_KIND = "it is no archive of a known kind";
const ARCHIVE_NAME = /\.(tar(\.\w+)?|tgz|tbz2?|txz|zip|7z)$/i;

/** By the bytes that a file starts with, since names mislead. The tar library itself reads gzip. */
const SIGNATURES = {
  bzip2: "425a68",
  xz: "fd377a585a00",
  lzip: "4c5a4950",
  zstd: "28b52ffd",
  unzip: "504b0304",
  "7z": "377abcaf271c",
};

export interface Extraction extends Surroundings {
  readonly into: string;
  log(line: string): void;
}

function startOf(file: string): Buffer {
  const start = Buffer.alloc(256);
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

/** After a fault it passes over the rest, so that nothing is still being written when the caller cleans up. */
function untar(source: Readable, extraction: Extraction): Promise<void> {
  let bytes = 0;
  let entries = 0;
  let fault: Error | undefined;
  const admit = (path: string, entry: { size: number; type?: string; linkpath?: string }): boolean => {
    try {
      extraction.signal.throwIfAborted();
      refuseEscape(path);
      refuseSize((bytes += entry.size), ++entries);
    } catch (error) {
      fault ??= error as Error;
    }
    // Some release archives list each file a second time, as a hard link to itself.
    return !fault && !(entry.type === "Link" && entry.linkpath === path);
  };
  const warned = (code: string, message: string, { entry }: { entry?: { type: string; path: string } }): void => {
    if (entry?.type === "SymbolicLink") extraction.log(`the link ${entry.path}: ${message}`);
    else if (code === "TAR_BAD_ARCHIVE" && entries === 0) fault = new Error(UNKNOWN_KIND);
    else fault ??= new Error(entry ? `its entry "${entry.path}": ${message}` : message);
  };
  return new Promise((resolve, reject) => {
    const unpack = new Unpack({ cwd: extraction.into, preserveOwner: false, filter: admit });
    unpack.on("warn", warned);
    unpack.on("error", (error: Error) =>
      reject(/^TAR_BAD_ARCHIVE/.test(error.message) && entries === 0 ? new Error(UNKNOWN_KIND) : error),
    );
    unpack.on("close", () => (fault ? reject(fault) : resolve()));
    source.on("error", reject).pipe(unpack);
  });
}

async function decompress(program: string, archive: string, extraction: Extraction): Promise<void> {
  let unpacked: Promise<Error | void> | undefined;
  const options = { stdin: { file: archive }, buffer: { stdout: false } };
  const watch: Run["watch"] = ({ stdout }) => {
    unpacked = untar(stdout!, extraction).catch((error: Error) => (stdout!.resume(), error));
  };
  await outputOf(program, ["-dc"], { ...extraction, options, watch }).finally(() => unpacked);
  const fault = await unpacked;
  if (fault) throw fault;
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
    else if (program) await decompress(program, archive, extraction);
    else await untar(fs.createReadStream(archive), extraction);
  } catch (error) {
    const hint = "Check that it is the right file, and whole. If it is in the cache, remove it to download it again.";
    throw new WizError(`cannot unpack ${archive}: ${reasonOf(error)}`, { code: "bad-archive", hint });
  }
}
