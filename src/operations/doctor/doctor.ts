// Checks one user's set-up. It writes nothing, not even to the cache.
import { parseRequest } from "../../core/model/request.ts";
import { projectRequests } from "../../session/selection.ts";
import { Session, type SessionOptions } from "../../session/session.ts";
import { loadSettings } from "../../sources/settings/load.ts";
import type { Settings } from "../../sources/settings/settings.ts";
import { orNothing } from "../../support/errors.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import type { Reporter } from "../../support/reporter.ts";
import { listed } from "../../support/text/near.ts";
import { fromWarning, ok, orBroken, type Diagnosis } from "./diagnosis.ts";
import { checkNode, checkShell } from "./installation.ts";
import { checkProject } from "./project.ts";
import { checkRegistries } from "./registries.ts";
import { checkCache, checkFastPath } from "./speed.ts";

/** What only the command line knows. */
export interface CommandSettings {
  sessionOptions(): SessionOptions;
  /** A warning for each `command.*` key that belongs to no option. */
  unknownDefaults(): Promise<string[]>;
}

function settingsFiles({ entries, project }: Settings): string[] {
  const sources = [...entries.values()].map(({ origin }) => origin.source);
  return [...new Set([...sources, ...(project === undefined ? [] : [project])])];
}

export async function diagnose(
  inputs: Inputs,
  given: CommandSettings,
  progress: Reporter["progress"],
): Promise<Diagnosis[]> {
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  let session = undefined as Session | undefined;
  const found = [...checkNode(inputs), ...(await orBroken("shell", () => checkShell(inputs)))];
  const ofSettings = await orBroken("settings", async () => {
    const settings = loadSettings(inputs, warn);
    const options = { ...given.sessionOptions(), noCache: true, record: undefined };
    const opened = new Session(inputs, settings, options, { warn, progress });
    // A value's type is checked when it is read.
    opened.startOptions("clean");
    // Only the registries can tell whether a word that is not in our grammar is in that of another format.
    const isOurs = (settings.list("use") ?? []).every((word) => orNothing(() => parseRequest(word)));
    if (!isOurs) projectRequests(opened, await opened.catalog());
    session = opened;
    const files = settingsFiles(settings);
    const faults = [...warnings.splice(0), ...(await given.unknownDefaults())].map((text) =>
      fromWarning("settings", text, "Correct it, or remove it.", text.startsWith("skipped") ? "broken" : "warning"),
    );
    return [ok("settings", files.length > 0 ? `they come from ${listed(files)}` : "the defaults apply"), ...faults];
  });
  found.push(...ofSettings);
  if (!session) return [...found, checkCache(inputs)];

  const opened = session;
  const ofRegistries = await orBroken("registry", () => checkRegistries(opened, warnings));
  const isSlowness = ({ topic }: Diagnosis): boolean => topic === "speed";
  found.push(...ofRegistries.filter((one) => !isSlowness(one)));
  found.push(...(await orBroken("project", () => checkProject(opened, warnings))));
  const cache = checkCache(inputs);
  // A file that has only just been saved delays a plan by one launch.
  const unprovable = inputs.unprovable?.endsWith("is new or unreadable") ? undefined : inputs.unprovable;
  const slow = [
    ...ofRegistries.filter(isSlowness),
    ...(await orBroken("speed", () => checkFastPath(opened.settings, unprovable))),
  ];
  const isFast = slow.length === 0 && cache.status === "ok";
  return [...found, cache, ...(isFast ? [ok("speed", "a repeated launch starts no Node")] : slow)];
}
