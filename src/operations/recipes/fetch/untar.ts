import type { Environment } from "../../../support/files/inputs.ts";
import { endingOf, runProgram, type Surroundings } from "../../../support/programs/run.ts";

export const UNKNOWN_KIND = "it is no archive of a known kind";
const MAX_LISTING_BYTES = 500_000_000;

/** A line of `tar -tv`, from GNU's, BSD's or BusyBox's: the kind, the size and the rest after the date. */
const LISTED = /^(.)\S+\s+(?:\d+\/\d+|\d+\s+\d+\s+\d+)\s+([\d, ]+?) +(?:[\d-]+ [\d:]+|\w+ +\w+ +[\d:]+) +(.*)$/;

/** Some release archives list each file a second time, as a hard link to itself. BSD's tar counts that as a failure. */
const HARMLESS = /hardlink pointing to itself|Error exit delayed/;

export interface Contents {
  /** Each entry's name, and what each hard link leads to. */
  readonly paths: readonly string[];
  readonly bytes: number;
}

/** Options that the user has set for other work would change what is unpacked. */
function plainEnvironment(environment: Environment): Environment {
  const { LC_ALL, LC_CTYPE } = environment;
  const kept = Object.entries(environment).filter(([name]) => !/^(TAR_\w*OPTIONS|GZIP|LC_ALL|LANGUAGE)$/.test(name));
  return { ...Object.fromEntries(kept), LC_CTYPE: LC_ALL || LC_CTYPE, LC_TIME: "C", LC_MESSAGES: "C" };
}

async function tar(args: readonly string[], { environment, signal }: Surroundings): Promise<string> {
  const options = { maxBuffer: MAX_LISTING_BYTES };
  const outcome = await runProgram("tar", args, { environment: plainEnvironment(environment), signal, options });
  if (!outcome.failed) return outcome.stdout;
  if (outcome.code === "ENOENT") throw new Error("tar is not installed");
  const lines = outcome.stderr.split("\n").filter(Boolean);
  const fault = lines.find((line) => !HARMLESS.test(line));
  if (!fault && lines.length > 0) return outcome.stdout;
  if (/not look like a tar|Unrecognized archive|invalid tar magic/.test(outcome.stderr)) throw new Error(UNKNOWN_KIND);
  throw new Error(fault ?? `tar ended with ${endingOf(outcome)}`);
}

/** tar itself tells the compression from the content. */
export async function listTar(archive: string, around: Surroundings): Promise<Contents> {
  const paths: string[] = [];
  let bytes = 0;
  // Only here does -P leave the names as they are, so that one which leads outside shows.
  for (const line of (await tar(["--numeric-owner", "-P", "-tvf", archive], around)).split("\n").filter(Boolean)) {
    const [, kind, size, rest] = LISTED.exec(line) ?? [];
    if (rest === undefined) throw new Error(`tar lists an entry in an unknown way: ${line}`);
    paths.push(...(kind === "l" ? rest.split(" -> ", 1) : rest.split(" link to ")));
    bytes += Number(size) || 0;
  }
  return { paths, bytes };
}

/** tar writes through no link that leads outside. */
export async function untar(archive: string, into: string, around: Surroundings): Promise<void> {
  await tar(["--no-same-owner", "--no-same-permissions", "-xf", archive, "-C", into], around);
}
