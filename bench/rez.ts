import fs from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { EVERYTHING, NODE, PLANS, wizJob } from "./jobs.ts";
import { onPath, versionOf } from "./peers.ts";
import { megabytes, timed, times, type Row, type Timed } from "./report.ts";
import { ROUNDS, timeJobs, type Job } from "./timing.ts";
import { WIZ, type Workspace } from "./workspace.ts";

const WITH_COMMANDS = 30;

/** The copies have names of their own, and require what the first one has. */
function multiplied(space: Workspace, repository: string, times: number): string {
  const folder = join(space.root, `rez-times-${times}`);
  for (const name of fs.readdirSync(repository)) {
    for (let copy = 0; copy < times; copy++) {
      fs.cpSync(join(repository, name), join(folder, copy === 0 ? name : `${name}_${copy}`), { recursive: true });
    }
  }
  return folder;
}

/** Each requires the one before, and does what most real packages do. Returns the last one's name. */
function addPackagesWithCommands(repository: string): string {
  for (let i = 1; i <= WITH_COMMANDS; i++) {
    const base = join(repository, `tool_${i}`, "1.2.3");
    fs.mkdirSync(base, { recursive: true });
    const lines = [
      `requires = [${i > 1 ? `"tool_${i - 1}-1"` : ""}]`,
      "def commands():",
      "    import os",
      '    env.PATH.prepend("{root}/bin")',
      '    env.LD_LIBRARY_PATH.append(os.path.join(root, "lib"))',
      '    env.PYTHONPATH.append("{root}/python")',
      `    env.TOOL_${i}_VERSION = "{version.major}.{version.minor}"`,
    ];
    fs.writeFileSync(join(base, "package.py"), `${lines.join("\n")}\n`);
  }
  return `tool_${WITH_COMMANDS}`;
}

/** Takes the requests of each work. */
function rezItself(space: Workspace, repository: string, works: Record<string, readonly string[]>): Row[] {
  const program = onPath("rez-env");
  if (!program) {
    console.error("rez-env is not installed, so it is left out.");
    return [];
  }
  space.peers.add(`rez ${versionOf(space, join(dirname(program), "rez"))}`);
  const jobs = Object.values(works).map((requests, i): [string, Job] => [
    String(i),
    { command: () => [program, "--paths", repository, "--shell", "bash", ...requests, "--", "true"], every: 16 },
  ]);
  const time = timeJobs<string>(space, { node: NODE, ...Object.fromEntries(jobs) });
  return Object.keys(works).map((work, i) => ({ ...timed(work, time[i]!, time.node!), tool: "rez" }));
}

/** rez's own benchmark. `unpack` is the script that writes its repository. */
export function measureRez(space: Workspace, unpack: string): Row[] {
  const open = join(space.root, "rez");
  space.run(process.execPath, unpack, "rez", open);
  const [sealed, tenfold] = [multiplied(space, open, 1), multiplied(space, open, 10)];
  const withCommands = addPackagesWithCommands(sealed);
  space.run("sync");
  space.run(WIZ, "index", `rez:${sealed}`, `rez:${tenfold}`);

  const answers = gunzipSync(fs.readFileSync(join(dirname(unpack), "../data/rez/answers.jsonl.gz")))
    .toString()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line) as { requests: string[]; packages: string[] | null })
    .filter(({ packages }) => packages);
  const spread = (round: number): string[] => answers[Math.floor((round * answers.length) / ROUNDS)]!.requests;
  const first = answers[0]!;
  const middle = answers.toSorted((a, b) => a.packages!.length - b.packages!.length)[answers.length >> 1]!;
  const use = (root: string, requests: readonly string[]): string[] => [
    "-r",
    `rez:${root}`,
    "use",
    ...requests,
    "--",
    "true",
  ];
  const listing = ["-r", `rez:${open}`, "list", "package"];
  const time = timeJobs(space, {
    node: NODE,
    first: wizJob(space, "rez-first", () => use(sealed, first.requests)),
    middle: wizJob(space, "rez-middle", () => use(sealed, middle.requests)),
    fresh: wizJob(space, "rez-new", (round) => use(sealed, spread(round)), PLANS),
    tenfold: wizJob(space, "rez-tenfold", (round) => use(tenfold, spread(round)), PLANS),
    commands: wizJob(space, "rez-commands", () => use(sealed, [withCommands]), PLANS),
    read: { ...wizJob(space, "rez-read", () => listing, EVERYTHING), every: 16 },
  });
  const row = (work: string, milliseconds: number): Timed => timed(work, milliseconds, time.node);
  const repeated = ({ packages }: typeof first): string => `Repeated launch, ${packages!.length} packages`;
  const commands = `New request, ${WITH_COMMANDS} packages with commands`;
  return [
    row(repeated(first), time.first),
    row(repeated(middle), time.middle),
    row("New request", time.fresh),
    row(commands, time.commands),
    times("New request, ten times the repository: time", time.tenfold / time.fresh),
    row("First read of the whole repository, not sealed", time.read),
    megabytes("Peak memory of that read", space.peakMegabytes(...listing)),
    ...rezItself(space, sealed, {
      [repeated(first)]: first.requests,
      [repeated(middle)]: middle.requests,
      [commands]: [withCommands],
    }),
  ];
}
