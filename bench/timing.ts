import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { installedPath } from "../src/support/installation.ts";
import { posixQuote } from "../src/support/text/quote.ts";
import type { Workspace } from "./workspace.ts";

/** A whole process to time. */
export interface Job {
  readonly command: (round: number) => readonly string[];
  /** Shell code that runs before each round, outside the time. */
  readonly prepare?: string;
  /** For long jobs, which then sit out the other rounds. */
  readonly every?: number;
}

const WARM_UP_ROUNDS = 3;
export const ROUNDS = 47;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** Median milliseconds. The jobs take turns, so that a change in the machine's load falls on all alike. */
export function timeJobs<Name extends string>(space: Workspace, jobs: Record<Name, Job>): Record<Name, number> {
  const lines: string[] = [];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const [name, { command, prepare = ":", every = 1 }] of Object.entries<Job>(jobs)) {
      if (round % every !== 0) continue;
      const words = command(Math.max(round, 0)).map(posixQuote).join(" ");
      lines.push([round < 0 ? "warm-up" : name, prepare, words].join("\t"));
    }
  }
  const file = join(space.root, "rounds");
  writeFileSync(file, `${lines.join("\n")}\n`);
  const output = execFileSync("bash", [installedPath("bench", "rounds.bash"), file], space.options);
  const samples = output.split("\n").map((line) => line.split(" "));
  const timesOf = (name: string): number[] =>
    samples.filter(([n]) => n === name).map(([, time]) => Number(time) / 1000);
  return Object.fromEntries(Object.keys(jobs).map((name) => [name, median(timesOf(name))])) as Record<Name, number>;
}
