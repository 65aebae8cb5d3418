import { join } from "node:path";
import { measureAnalysis } from "./analyze.ts";
import { NODE, PLANS, wizJob } from "./jobs.ts";
import { measureKeystroke } from "./picker.ts";
import type { Row } from "./report.ts";
import { timeSolving } from "./solving.ts";
import { ROUNDS, median, timeJobs } from "./timing.ts";
import { WIZ, type Workspace } from "./workspace.ts";

const WORDS = ["stone", "wave", "text", "hair", "support", "brace", "integer"];

export async function measureStudio(space: Workspace, unpack: string): Promise<Row[]> {
  console.error("Writing and sealing the studio registry, once as it is and once ten times as large.");
  const open = join(space.root, "studio");
  space.run(process.execPath, unpack, "studio", open);
  const [sealed, tenfold] = [space.multiply(open, 1), space.multiply(open, 10)];
  space.run(WIZ, "index", sealed, tenfold);
  space.run("sync");

  console.error("Timing the studio registry.");
  const solved = timeSolving(sealed);
  const requests = solved.filter(({ solvable }) => solvable).map(({ request }) => request);
  const spread = (round: number): string => requests[Math.floor((round * requests.length) / ROUNDS)]!;
  const use = (registry: string, request = requests[0]!): string[] => ["-r", registry, "use", request, "--", "true"];
  const time = timeJobs(space, {
    node: NODE,
    repeated: wizJob(space, "sealed", () => use(sealed)),
    unsealed: wizJob(space, "unsealed", () => use(open)),
    fresh: wizJob(space, "new", (round) => use(sealed, spread(round)), PLANS),
    tenfold: wizJob(space, "tenfold", (round) => use(tenfold, spread(round)), PLANS),
    search: wizJob(space, "search", (round) => ["-r", sealed, "search", WORDS[round % WORDS.length]!]),
    broad: wizJob(space, "search", () => ["-r", sealed, "search", "a"]),
  });
  const keystroke = await measureKeystroke(sealed);

  const ratio = (milliseconds: number): number => milliseconds / time.node;
  const solveTimes = solved.map(({ milliseconds }) => milliseconds);
  const memory = (registry: string): number => space.peakMegabytes(...use(registry));
  const bar = (label: string): Row["bar"] => ({ label: `wiz, ${label}` });
  return [
    {
      work: "Repeated launch, studio, sealed",
      value: ratio(time.repeated),
      target: 0.35,
      bar: bar("repeated, sealed studio"),
    },
    {
      work: "Repeated launch, studio, not sealed",
      value: ratio(time.unsealed),
      target: 1.6,
      bar: bar("repeated, unsealed studio"),
    },
    {
      work: "New request, studio, sealed",
      value: ratio(time.fresh),
      target: 3.5,
      bar: bar("new request, sealed studio"),
    },
    { work: "`wiz search` for a word, studio, sealed", value: ratio(time.search), target: 3 },
    { work: "`wiz search a`, which lists half of the names", value: ratio(time.broad), target: 3 },
    { work: "A keystroke in the picker, studio, 120×40", value: ratio(keystroke), target: 0.5 },
    ...measureAnalysis(space, sealed, open, time.node),
    { work: `Solving alone, median of ${solved.length}`, value: ratio(median(solveTimes)), target: 0.1 },
    { work: `Solving alone, all ${solved.length}`, value: ratio(solveTimes.reduce((a, b) => a + b)), target: 150 },
    { work: "New request, ten times the studio: time", value: time.tenfold / time.fresh, unit: "×", target: 1.3 },
    {
      work: "New request, ten times the studio: memory",
      value: memory(tenfold) / memory(sealed),
      unit: "×",
      target: 1.3,
    },
    { work: "Peak memory, studio, not sealed, empty cache", value: memory(open), unit: " MB", target: 300 },
  ];
}
