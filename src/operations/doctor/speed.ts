// The cache, and whatever else keeps a repeated launch from running without Node.
import { existsSync } from "node:fs";
import type { Settings } from "../../sources/settings/settings.ts";
import { cachePath, whyNoCache } from "../../support/cache/folder.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { runBlocking } from "../../support/programs/run.ts";
import { fault, ok, type Diagnosis } from "./diagnosis.ts";

export function checkCache({ environment }: Inputs): Diagnosis {
  const [path, reason] = [cachePath(environment), whyNoCache(environment)];
  if (reason === undefined)
    return ok("cache", `${path} ${existsSync(path!) ? "is in use" : "will be made when it is needed"}`);
  const cure = "Set XDG_CACHE_HOME to a folder of your own that nobody else can write to.";
  return fault("cache", "warning", `${path ?? "the cache"} is not used, so each launch starts Node: ${reason}`, cure);
}

/** A plan's proof needs change times to the nanosecond, which BusyBox's stat does not give. */
function hasPreciseStat(): boolean {
  const format = process.platform === "darwin" ? "-f%.9Fc" : "-c%.9Z";
  return /^\d+\.\d{9}\n$/.test(String(runBlocking("/bin/sh", ["-c", `command -p stat ${format} /`]).stdout));
}

/** `unprovable` is the reason, if any, that reading the registries and the project gave. */
export function checkFastPath(settings: Settings, unprovable: string | undefined): Diagnosis[] {
  const slow = (why: string, cure: string): Diagnosis =>
    fault("speed", "warning", `each launch starts Node: ${why}`, cure);
  const costly = {
    "command.no_cache": settings.flag("command.no_cache"),
    "command.record": settings.entries.has("command.record"),
    "command.verbosity": ["debug", "info"].includes(settings.text("command.verbosity") ?? ""),
    "command.use.expand": settings.flag("command.use.expand"),
    "command.run.expand": settings.flag("command.run.expand"),
  };
  const found = Object.entries(costly).flatMap(([key, isSet]) =>
    isSet
      ? [slow(settings.fault(key, `${key} is set`).message, "Remove that line, and give the option where you need it.")]
      : [],
  );
  if (unprovable?.includes("plugin")) {
    found.push(
      slow(
        unprovable,
        "Remove it from ~/.wiz/plugins. To choose a registry by a variable, write ${NAME} in registry.paths.",
      ),
    );
  } else if (unprovable) found.push(slow(unprovable, 'A lock needs no registry: see "wiz lock --help".'));
  if (!hasPreciseStat()) found.push(slow("the system's stat gives no exact times", "Install GNU coreutils."));
  return found;
}
