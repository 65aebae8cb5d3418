import { EVERYTHING, NODE, PLANS, wizJob } from "./jobs.ts";
import { setUpPeers } from "./peers.ts";
import type { Row } from "./report.ts";
import { timeJobs, type Job } from "./timing.ts";
import type { Workspace } from "./workspace.ts";

/** Launches from the example registries, beside the peers. `unit` is the milliseconds of `node -e 0`. */
export function measureExamples(space: Workspace): { rows: Row[]; unit: number } {
  const peers = setUpPeers(space);
  const use = (): string[] => ["use", "maya::xmlf", "--", "true"];
  const time = timeJobs<string>(space, {
    node: NODE,
    repeated: wizJob(space, "repeated", use),
    fresh: wizJob(space, "fresh", use, PLANS),
    first: wizJob(space, "first", use, EVERYTHING),
    ...Object.fromEntries(
      peers.map(({ launcher }, i): [string, Job] => [
        `peer${i}`,
        { command: () => [...launcher, "true"], prepare: "unset XDG_CACHE_HOME" },
      ]),
    ),
  });
  const ratio = (name: string): number => time[name]! / time.node!;
  const rows: Row[] = [
    { work: "Repeated launch, examples", value: ratio("repeated"), target: 0.35, bar: { label: "wiz, repeated" } },
    { work: "New request, examples", value: ratio("fresh"), target: 2.2, bar: { label: "wiz, new request" } },
    { work: "First launch with an empty cache, examples", value: ratio("first"), target: 4 },
    ...peers.map(({ name, version }, i) => ({
      work: `\`${name}\` ${version}, one package`,
      value: ratio(`peer${i}`),
      bar: { label: `${name}, one package`, peer: true },
    })),
  ];
  return { rows, unit: time.node! };
}
