// What the folder hook checks at each prompt with the shell's built-in tests. See shell/posix/hook.sh.
import type { Cache } from "../../support/cache/folder.ts";
import { inMilliseconds, statOrNothing, type Inputs } from "../../support/files/inputs.ts";
import type { Dialect, Shell } from "./dialects/shell.ts";

/** A prompt must stay quick. A change beyond these is seen when the project is next entered. */
const MAX_WATCHED = 400;
const REPLACED_VARIABLE = "_WIZ_REPLACED";

export interface Watch {
  /** Files and folders, present or not. */
  readonly places: readonly string[];
  /** Paths whose coming and going tells all, however soon it follows the last change. */
  readonly markers: readonly string[];
}

const secondOf = (time: number): number => Math.floor(time / 1000);

/** An empty file of this time, if there can be one. */
function stamp(cache: Cache | undefined, time: number, inputs: Inputs): string | undefined {
  const name = `hook-${time}`;
  const file = cache?.file("stamps", name);
  if (!cache || !(statOrNothing(file!) || cache.store("stamps", name, "", time))) return undefined;
  return inputs.owner(file!) && file;
}

/** Each file, then a stamp just before its time and one just after. Files of the same second share theirs. */
function withStamps(
  times: ReadonlyMap<string, number>,
  cache: Cache | undefined,
  inputs: Inputs,
): string[] | undefined {
  const now = Date.now();
  const words = [...times].flatMap(([file, time]) => {
    const near = [...times.values()].filter(
      (other) => secondOf(other) === secondOf(time) && other > now === time > now,
    );
    const bounds = [Math.max(Math.min(...near) - 1, 0), Math.max(...near) + 2];
    return [file, ...bounds.map((bound) => stamp(cache, bound, inputs))];
  });
  return words.every((word) => word !== undefined) ? words : undefined;
}

export function watchStatements(shell: Shell, watch: Watch, inputs: Inputs, cache: Cache | undefined): string[] {
  const places = [...new Set(watch.places)].slice(0, MAX_WATCHED);
  const all = [...places, ...watch.markers];
  const times = new Map(all.flatMap((path) => (inputs.file(path) ? [[path, Number(inputs.file(path)!.mtimeMs)]] : [])));

  // A second change within the same tick of the shell's clock would not show, so the next prompt asks again.
  const coarse = shell.clock === "seconds" || process.platform === "darwin";
  const startedAt = Date.now() - process.uptime() * 1000;
  const isRecent = (time: number): boolean =>
    Math.floor(time) <= Date.now() && (coarse ? secondOf(time) >= secondOf(startedAt) : !inputs.isSettled(time));
  const files = shell.clock === "seconds" ? [...times.keys()] : withStamps(times, cache, inputs);
  const again =
    !files || places.some((path) => times.has(path) && isRecent(inMilliseconds(inputs.file(path)!.mtimeNs)));
  if (again) inputs.unprovable ??= "the next prompt has to look again";

  const seconds = Array.from(times.values(), (time) => String(secondOf(time)));
  return [
    shell.assign("_wiz_files", files ?? []),
    shell.assign(
      "_wiz_absent",
      all.filter((path) => !times.has(path)),
    ),
    ...(shell.clock === "seconds" ? [shell.assign("_wiz_times", seconds)] : []),
    shell.assign("_wiz_again", again ? "1" : ""),
  ];
}

/** A request replaces the folder's environment. A new shell's hook starts from this, and so leaves that one out too. */
export function noteReplaced(dialect: Dialect): string {
  return dialect.copy("_wiz_seen", REPLACED_VARIABLE);
}

/** Has the next prompt act as if the shell had only just entered its folder. */
export function lookAfresh(dialect: Dialect): string[] {
  return [
    dialect.export(REPLACED_VARIABLE, null),
    dialect.assign("_wiz_seen", ""),
    dialect.assign("_wiz_was_around", ""),
  ];
}
