// What the folder hook checks at each prompt with the shell's built-in tests. See shell/posix/hook.sh.
import type { Cache } from "../../support/cache/folder.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import type { Shell } from "./dialects/shell.ts";

/** A prompt must stay quick. A change beyond these is seen when the project is next entered. */
const MAX_WATCHED = 400;

export interface Watch {
  /** Files and folders, present or not. The first is also watched for an older file that takes its place. */
  readonly places: readonly string[];
  /** Paths whose coming and going tells all, however soon it follows the last change. */
  readonly markers: readonly string[];
}

/** An empty file of this time, or empty text if there can be none. */
function stamp(cache: Cache | undefined, time: number): string {
  const name = `hook-${time}`;
  return cache?.store("stamps", name, "", time) ? cache.file("stamps", name) : "";
}

export function watchStatements(shell: Shell, watch: Watch, inputs: Inputs, cache: Cache | undefined): string[] {
  const timeOf = (path: string): number => Number(inputs.file(path)!.mtimeMs);
  const places = [...new Set(watch.places)].slice(0, MAX_WATCHED);
  const all = [...places, ...watch.markers];
  const files = all.filter((path) => inputs.file(path));

  // A second change within the same tick of the shell's clock would not show, so the next prompt asks again.
  const coarse = shell.clock === "seconds" || process.platform === "darwin";
  const sinceStart = process.uptime() * 1000;
  const isRecent = (time: number): boolean =>
    time <= Date.now() &&
    (coarse ? Math.floor(time / 1000) >= Math.floor((Date.now() - sinceStart) / 1000) : !inputs.isSettled(time));
  const again = places.some((path) => inputs.file(path) && isRecent(timeOf(path)));

  const times = files.map(timeOf);
  const clock =
    shell.clock === "seconds"
      ? [
          shell.assign(
            "_wiz_times",
            times.map((time) => String(Math.floor(time / 1000))),
          ),
        ]
      : [
          shell.assign("_wiz_first", files[0] ?? ""),
          shell.assign("_wiz_oldest", files.length > 0 ? stamp(cache, times[0]! - 1) : ""),
          shell.assign("_wiz_newest", files.length > 0 ? stamp(cache, Math.max(...times) + 2) : ""),
        ];
  return [
    shell.assign("_wiz_files", files),
    shell.assign(
      "_wiz_absent",
      all.filter((path) => !inputs.file(path)),
    ),
    ...clock,
    shell.assign("_wiz_again", again ? "1" : ""),
  ];
}

/** Has the next prompt act as if the shell had only just entered its folder. */
export function lookAfresh(shell: Shell): string[] {
  return [shell.assign("_wiz_seen", ""), shell.assign("_wiz_again", "1")];
}
