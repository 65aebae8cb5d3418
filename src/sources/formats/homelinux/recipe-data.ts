import { isRecord } from "../../../support/data.ts";
import { isPlainName } from "../../../support/text/quote.ts";
import { parseDependencies } from "./dependency.ts";
import {
  fault,
  list,
  matching,
  shape,
  syntax,
  table,
  text,
  truth,
  wholeNumber,
  type Check,
  type Checked,
} from "./fields.ts";
import { parseFilter, toRegExp, versionPattern } from "./filter.ts";
import { parseCondition } from "./flags.ts";
import { isVersion } from "./version.ts";

export type FetcherData = Checked<typeof FETCHER> & { subdir?: FetcherData };

/** A recipe, a model, or the part of one that an override or `vspecific` holds. */
export type RecipeData = Checked<typeof RECIPE> & { vspecific?: Record<string, RecipeData> };

const NEWEST_API = 1;

const api: Check<string> = (value, path) => {
  const written = wholeNumber(value, path);
  if (Number(written) <= NEWEST_API) return written;
  throw fault(path, `is ${written}, and this wiz reads recipes up to ${NEWEST_API}`, "Upgrade wiz.");
};

/** Whether a type of host has the package, or the names of its own packages that make it up. */
const hostEntry: Check<boolean | string[]> = (value, path) => {
  if (typeof value === "boolean") return value;
  if (!isRecord(value)) return list()(value, path);
  const { std = [], dev = [] } = shape({ std: list(), dev: list() })(value, path);
  return [...std, ...dev];
};

const slot: Check<string> = (value, path) => syntax(path.at(-1) === "~" ? versionPattern : parseFilter)(value, path);

const dependencies = list(syntax((entry) => entry.startsWith("!") || parseDependencies(entry)));

export const versionList = list(matching(isVersion, "a version of letters, digits and . + - _"));

export const compilerFlags = table(list(), matching(isPlainName, "a name such as CFLAGS"));

const FETCHER = {
  mode: text,
  url: list(),
  regexp: syntax(toRegExp),
  tag: matching((tag) => /^\w+$/.test(tag), "the name of an HTML element"),
  name: text,
  enclose: truth,
  forcetag: truth,
};

const fetcher: Check<FetcherData> = shape({ ...FETCHER, subdir: (value, path) => fetcher(value, path) });

const RECIPE = {
  api,
  name: text,
  homepage: text,
  inherit: text,
  subdir: text,
  module: text,
  versions: versionList,
  deps: dependencies,
  urls: list(),
  patch: list(),
  scripts: list(),
  tools: list(),
  warn: list(),
  conflict: dependencies,
  conflicts: dependencies,
  provide: list(),
  use: list(),
  gentooUse: list(),
  configure: table(list(), syntax(parseCondition)),
  flags: compilerFlags,
  steps: table(list()),
  md5: table(text),
  sha256: table(text),
  vars: table(text, matching(isPlainName, "the name of a shell variable")),
  slots: table(
    slot,
    matching((name) => name === "~" || isVersion(name), '"~" or the name of a slot'),
  ),
  host: table(hostEntry),
  vfetcher: fetcher,
};

export const RECIPE_KEYS: readonly string[] = [...Object.keys(RECIPE), "vspecific"];

/** Takes JSON whose numbers were read as text. */
export const recipeData: Check<RecipeData> = shape({
  ...RECIPE,
  vspecific: table((value, path) => recipeData(value, path), syntax(parseFilter)),
});
