import { EVERYTHING, NODE, PLANS, wizJob } from "./jobs.ts";
import { setUpPeers } from "./peers.ts";
import { timed, type Row, type Timed } from "./report.ts";
import { timeJobs, type Job } from "./timing.ts";
import type { Workspace } from "./workspace.ts";

const REPEATED = "Repeated launch";
const HELP = "`--help`, repeated";

/** Launches from the example registries, and the help, beside the peers. */
export function measureExamples(space: Workspace): Row[] {
  const peers = setUpPeers(space);
  const use = (): string[] => ["use", "maya::xmlf", "--", "true"];
  const peerJob = (words: readonly string[]): Job => ({ command: () => words, prepare: "unset XDG_CACHE_HOME" });
  const time = timeJobs<string>(space, {
    node: NODE,
    repeated: wizJob(space, "repeated", use),
    fresh: wizJob(space, "fresh", use, PLANS),
    first: wizJob(space, "first", use, EVERYTHING),
    help: wizJob(space, "help", () => ["--help"]),
    commandHelp: wizJob(space, "help", () => ["use", "--help"]),
    firstHelp: wizJob(space, "first-help", () => ["--help"], PLANS),
    ...Object.fromEntries(peers.map(({ tool, launcher }) => [tool, peerJob([...launcher, "true"])])),
    ...Object.fromEntries(peers.map(({ tool, help }) => [`${tool}-help`, peerJob(help)])),
  });
  const row = (work: string, job: string): Timed => timed(work, time[job]!, time.node!);
  return [
    { ...row(REPEATED, "repeated"), bar: "wiz, repeated" },
    { ...row("New request", "fresh"), bar: "wiz, new request" },
    row("First launch, with an empty cache", "first"),
    row(HELP, "help"),
    row("`wiz use --help`, repeated", "commandHelp"),
    row("`wiz --help`, with no kept plan", "firstHelp"),
    ...peers.flatMap(({ tool }) => [
      { ...row(REPEATED, tool), tool, bar: `${tool}, one package` },
      { ...row(HELP, `${tool}-help`), tool },
    ]),
  ];
}
