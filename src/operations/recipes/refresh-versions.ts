import { printJson } from "../../cli/output/print.ts";
import { printTable } from "../../cli/output/table.ts";
import { whyDead } from "../../sources/formats/homelinux/dead-end.ts";
import { inByteOrder, type Recipe } from "../../sources/formats/homelinux/recipe.ts";
import { readVersions, versionsFile, type RecipeTree } from "../../sources/formats/homelinux/tree.ts";
import { highestFirst } from "../../sources/formats/homelinux/version.ts";
import { WizError, reasonOf, usageError } from "../../support/errors.ts";
import { writeAtomically } from "../../support/files/atomic.ts";
import { withLock } from "../../support/files/lock.ts";
import type { Surroundings } from "../../support/programs/run.ts";
import { fetchVersions, fetchesNothing } from "./fetch/fetchers.ts";
import { Mirrors } from "./fetch/urls.ts";
import { interruptibly } from "./interrupt.ts";
import type { Invocation } from "./invocation.ts";
import { openTree } from "./places.ts";

const AT_ONCE = 4;

interface Refreshed {
  readonly name: string;
  readonly newest: string | null;
  /** Highest first. */
  readonly added: readonly string[];
  readonly error: string | null;
}

function namesOf({ requests }: Invocation, tree: RecipeTree): string[] {
  if (requests.length === 0) return tree.names();
  return requests.flatMap((request) => {
    const found = tree.lookUp(request.name);
    if (found.length > 0) return found;
    const { reason, hint } = whyDead(tree, { ...request, filter: [] });
    throw new WizError(reason, { code: "unknown-package", hint });
  });
}

/** Only ever adds, so that a page that has changed loses nothing. */
function addVersions({ name, folder }: Recipe, added: readonly string[]): void {
  const file = versionsFile(folder);
  withLock(`${file}.lock`, () => {
    const { [name]: unprefixed = [], ...all } = readVersions(folder);
    const versions = new Set([...(all[`hl/${name}`] ?? unprefixed), ...added]);
    all[`hl/${name}`] = [...versions].sort(highestFirst).reverse();
    writeAtomically(file, `${JSON.stringify(Object.fromEntries(inByteOrder(all)), null, "\t")}\n`);
  });
}

async function refresh(name: string, tree: RecipeTree, around: Surroundings, save: boolean): Promise<Refreshed> {
  try {
    const recipe = tree.recipe(name);
    const { vfetcher } = recipe.data;
    const crawl = { ...around, name, mirrors: new Mirrors(tree.config.mirrors) };
    const found = fetchesNothing(vfetcher) ? undefined : await fetchVersions(vfetcher!, crawl);
    if (found?.length === 0) throw new Error(`nothing matches its "regexp", ${vfetcher!.regexp}`);
    const added = (found ?? []).filter((version) => !recipe.slots.has(version)).sort(highestFirst);
    if (save && added.length > 0) addVersions(recipe, added);
    return { name, newest: [...added, ...recipe.versions()].sort(highestFirst)[0]!, added, error: null };
  } catch (error) {
    around.signal.throwIfAborted();
    return { name, newest: null, added: [], error: reasonOf(error) };
  }
}

/** `wiz build --fetch-versions`. */
export async function refreshVersions(invocation: Invocation): Promise<number> {
  const { call, places } = invocation;
  if (places.recipes.length === 0) throw usageError("no recipe folder is named", "Give --recipes DIR.");
  const tree = openTree(places);
  const names = [...new Set(namesOf(invocation, tree))];
  const results = new Map<string, Refreshed>();
  await interruptibly("The versions that were found so far are saved.", (signal) => {
    const around = { environment: call.inputs.environment, signal };
    const queue = names.values();
    const work = async (): Promise<void> => {
      for (const name of queue) {
        call.reporter.progress(`Fetching the versions of ${name}`, results.size, names.length);
        results.set(name, await refresh(name, tree, around, !call.given("dry-run")));
      }
    };
    return Promise.all(Array.from({ length: AT_ONCE }, work));
  });

  const recipes = names.map((name) => results.get(name)!);
  const changed = recipes.filter(({ added }) => added.length > 0);
  const failed = recipes.filter(({ error }) => error !== null);
  if (call.given("json")) printJson({ recipes });
  else if (changed.length > 0) {
    await printTable(
      [{ title: "Recipe" }, { title: "Newest" }, { title: "Added", overflow: "cut" }],
      changed.map(({ name, newest, added }) => [name, newest!, added.join(" ")]),
    );
  } else if (failed.length < recipes.length) call.reporter.note("No new version was found.");
  if (failed.length === 0) return 0;
  const lines = failed.map(({ name, error }) => `  ${name}: ${error}`).join("\n");
  const hint = 'Their lists stay as they were. Check the network, and each "vfetcher".';
  throw new WizError(`cannot fetch the versions of:\n${lines}`, { code: "download-failed", hint });
}
