import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { timed, type Row } from "./report.ts";
import { median } from "./timing.ts";
import { WIZ, type Workspace } from "./workspace.ts";

const REPEATS = 5;

/** Milliseconds. */
function timeAnalysis(space: Workspace, registry: string): number {
  const env = { ...space.env, XDG_CACHE_HOME: join(space.root, "cache-analyze") };
  const started = performance.now();
  // It exits 1, since some of the studio's old versions cannot be resolved.
  const { stdout, stderr } = spawnSync(WIZ, ["-r", registry, "analyze"], { ...space.options, env });
  const milliseconds = performance.now() - started;
  if (!/^Analyzed \d+ definitions/m.test(stdout) || stdout.includes("[outdated-seal]")) throw new Error(stderr);
  return milliseconds;
}

/** Each time another of the studio's requests, which nothing requires, is edited first. It is put back at the end. */
function timeAgain(space: Workspace, registry: string, reseal: boolean): number {
  const paths = fs.readdirSync(registry, { recursive: true, encoding: "utf8" });
  const files = paths.filter((path) => /request-.*\.json$/.test(path)).map((path) => join(registry, path));
  const originals = files.slice(-REPEATS).map((file) => ({ file, text: fs.readFileSync(file, "utf8") }));
  const times = originals.map(({ file, text }) => {
    fs.writeFileSync(file, JSON.stringify({ ...(JSON.parse(text) as object), environ: { EDITED: "yes" } }));
    if (reseal) space.run(WIZ, "index", registry);
    return timeAnalysis(space, registry);
  });
  for (const { file, text } of originals) fs.writeFileSync(file, text);
  if (reseal) space.run(WIZ, "index", registry);
  return median(times);
}

/** Takes the studio sealed and not, and the milliseconds of `node -e 0`. */
export function measureAnalysis(space: Workspace, sealed: string, open: string, unit: number): Row[] {
  const first = timeAnalysis(space, sealed);
  const again = timeAgain(space, sealed, true);
  timeAnalysis(space, open);
  return [
    timed("`wiz analyze`, empty cache", first, unit),
    timed("`wiz analyze` again, after one edit and a new seal", again, unit),
    timed("`wiz analyze` again, after one edit, not sealed", timeAgain(space, open, false), unit),
  ];
}
