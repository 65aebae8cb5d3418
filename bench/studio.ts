import { existsSync } from "node:fs";
import { join } from "node:path";
import { measureAnalysis } from "./analyze.ts";
import { NODE, PLANS, wizJob } from "./jobs.ts";
import { measureKeystroke } from "./picker.ts";
import { megabytes, timed, times, type Row, type Timed } from "./report.ts";
import { timeSolving } from "./solving.ts";
import { ROUNDS, median, timeJobs } from "./timing.ts";
import { WIZ, type Workspace } from "./workspace.ts";

const WORDS = ["stone", "wave", "text", "hair", "support", "brace", "integer"];

/** The studio registry, as it is and sealed. It is written when it is first asked for. */
export class Studio {
  private once: string | undefined;

  constructor(
    private readonly space: Workspace,
    private readonly unpack: string,
  ) {}

  get open(): string {
    const folder = join(this.space.root, "studio");
    if (!existsSync(folder)) this.space.run(process.execPath, this.unpack, "studio", folder);
    return folder;
  }

  get sealed(): string {
    return (this.once ??= this.multiplied(1));
  }

  multiplied(copies: number): string {
    const folder = this.space.multiply(this.open, copies);
    this.space.run(WIZ, "index", folder);
    this.space.run("sync");
    return folder;
  }
}

export async function measureStudio(space: Workspace, studio: Studio): Promise<Row[]> {
  const [{ open, sealed }, tenfold] = [studio, studio.multiplied(10)];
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

  const row = (work: string, milliseconds: number): Timed => timed(work, milliseconds, time.node);
  const solveTimes = solved.map(({ milliseconds }) => milliseconds);
  const memory = (registry: string): number => space.peakMegabytes(...use(registry));
  return [
    { ...row("Repeated launch", time.repeated), bar: "wiz, repeated, sealed studio" },
    { ...row("Repeated launch, not sealed", time.unsealed), bar: "wiz, repeated, unsealed studio" },
    { ...row("New request", time.fresh), bar: "wiz, new request, sealed studio" },
    row("`wiz search` for a word", time.search),
    row("`wiz search a`, which lists half of the names", time.broad),
    row("A keystroke in the picker, 120×40", keystroke),
    ...measureAnalysis(space, sealed, open, time.node),
    row(`Solving alone, median of ${solved.length}`, median(solveTimes)),
    row(
      `Solving alone, all ${solved.length}`,
      solveTimes.reduce((a, b) => a + b),
    ),
    times("New request, ten times the registry: time", time.tenfold / time.fresh),
    times("New request, ten times the registry: memory", memory(tenfold) / memory(sealed)),
    megabytes("Peak memory, not sealed, empty cache", memory(open)),
  ];
}
