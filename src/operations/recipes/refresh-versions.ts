import { whyDead } from "../../sources/formats/homelinux/dead-end.ts";
import { inByteOrder, type Recipe } from "../../sources/formats/homelinux/recipe.ts";
import { readVersions, versionsFile, type RecipeTree } from "../../sources/formats/homelinux/tree.ts";
import { highestFirst } from "../../sources/formats/homelinux/version.ts";
import { WizError, reasonOf, usageError } from "../../support/errors.ts";
import { writeAtomically } from "../../support/files/atomic.ts";
import { withLock } from "../../support/files/lock.ts";
import type { Surroundings } from "../../support/programs/run.ts";
import type { Reporter } from "../../support/reporter.ts";
import type { BuildSettings } from "./build-settings.ts";
import { fetchVersions, fetchesNothing } from "./fetch/fetchers.ts";
import { Mirrors } from "./fetch/urls.ts";
import { interruptibly } from "./interrupt.ts";
import { openTree } from "./places.ts";

const AT_ONCE = 4;

export interface Refreshed {
  readonly name: string;
  readonly newest: string | null;
  /** Highest first. */
  readonly added: readonly string[];
  readonly error: string | null;
}

function namesOf({ requests }: BuildSettings, tree: RecipeTree): string[] {
  if (requests.length === 0) return tree.names();
  return requests.flatMap((request) => {
    const found = tree.lookUp(request.name);
    if (found.length > 0) return found;
    const { reason, hint } = whyDead(tree, { ...request, filter: [] });
    throw new WizError(reason, { code: "unknown-package", hint });
  });
}

/** Only ever adds, so that a page that has changed loses nothing. */
function addVersions({ name, folder }: Recipe, added: readonly string[], reporter: Reporter): void {
  const file = versionsFile(folder);
  const write = (): void => {
    const { [name]: unprefixed = [], ...all } = readVersions(folder);
    const versions = new Set([...(all[`hl/${name}`] ?? unprefixed), ...added]);
    all[`hl/${name}`] = [...versions].sort(highestFirst).reverse();
    writeAtomically(file, `${JSON.stringify(Object.fromEntries(inByteOrder(all)), null, "\t")}\n`);
  };
  withLock(`${file}.lock`, write, (message) => reporter.note?.(message));
}

async function refresh(
  name: string,
  tree: RecipeTree,
  around: Surroundings,
  { options, session }: BuildSettings,
): Promise<Refreshed> {
  try {
    const recipe = tree.recipe(name);
    const { vfetcher } = recipe.data;
    const crawl = { ...around, name, mirrors: new Mirrors(tree.config.mirrors) };
    const found = fetchesNothing(vfetcher) ? undefined : await fetchVersions(vfetcher!, crawl);
    if (found?.length === 0) throw new Error(`nothing matches its "regexp", ${vfetcher!.regexp}`);
    const added = (found ?? []).filter((version) => !recipe.slots.has(version)).sort(highestFirst);
    if (!options.dryRun && added.length > 0) addVersions(recipe, added, session.reporter);
    return { name, newest: [...added, ...recipe.versions()].sort(highestFirst)[0]!, added, error: null };
  } catch (error) {
    around.signal.throwIfAborted();
    return { name, newest: null, added: [], error: reasonOf(error) };
  }
}

export async function refreshVersions(settings: BuildSettings): Promise<Refreshed[]> {
  const { session, places } = settings;
  if (places.recipes.length === 0) throw usageError("no recipe folder is named", "Give --recipes DIR.");
  const tree = openTree(places);
  const names = [...new Set(namesOf(settings, tree))];
  const results = new Map<string, Refreshed>();
  await interruptibly("The versions that were found so far are saved.", (signal) => {
    const around = { environment: session.inputs.environment, signal };
    const queue = names.values();
    const work = async (): Promise<void> => {
      for (const name of queue) {
        session.reporter.progress?.(`Fetching the versions of ${name}`, results.size, names.length);
        results.set(name, await refresh(name, tree, around, settings));
      }
    };
    return Promise.all(Array.from({ length: AT_ONCE }, work));
  });
  return names.map((name) => results.get(name)!);
}
