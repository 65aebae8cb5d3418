import { isRecord } from "../../../support/data.ts";
import { isPlainName } from "../../../support/text/quote.ts";
import { parseDependencies } from "./dependency.ts";
import { fault, list, matching, shape, syntax, table, text, truth, type Check } from "./fields.ts";
import { parseFilter, toRegExp, versionPattern } from "./filter.ts";
import { parseCondition } from "./flags.ts";
import { isVersion } from "./version.ts";

export interface FetcherData {
  mode?: string;
  url?: string[];
  regexp?: string;
  tag?: string;
  name?: string;
  enclose?: boolean;
  forcetag?: boolean;
  subdir?: FetcherData;
}

/** A recipe, a model, or the part of one that an override or `vspecific` holds. */
export interface RecipeData {
  api?: string;
  name?: string;
  homepage?: string;
  inherit?: string;
  subdir?: string;
  module?: string;
  versions?: string[];
  deps?: string[];
  urls?: string[];
  patch?: string[];
  scripts?: string[];
  tools?: string[];
  warn?: string[];
  conflict?: string[];
  conflicts?: string[];
  provide?: string[];
  use?: string[];
  gentooUse?: string[];
  configure?: Record<string, string[]>;
  flags?: Record<string, string[]>;
  steps?: Record<string, string[]>;
  md5?: Record<string, string>;
  sha256?: Record<string, string>;
  vars?: Record<string, string>;
  slots?: Record<string, string>;
  /** For each type of host: whether it has the package, or the names of its own packages that make it up. */
  host?: Record<string, boolean | string[]>;
  vfetcher?: FetcherData;
  vspecific?: Record<string, RecipeData>;
}

const NEWEST_API = 1;

const api: Check<string> = (value, path) => {
  const written = matching((number) => /^\d+$/.test(number), "a whole number")(value, path);
  if (Number(written) <= NEWEST_API) return written;
  throw fault(path, `is ${written}, and this wiz reads recipes up to ${NEWEST_API}`, "Upgrade wiz.");
};

const hostEntry: Check<boolean | string[]> = (value, path) => {
  if (typeof value === "boolean") return value;
  if (!isRecord(value)) return list()(value, path);
  const { std = [], dev = [] } = shape<{ std?: string[]; dev?: string[] }>({ std: list(), dev: list() })(value, path);
  return [...std, ...dev];
};

const slot: Check<string> = (value, path) => syntax(path.at(-1) === "~" ? versionPattern : parseFilter)(value, path);

const dependencies = list(syntax((entry) => entry.startsWith("!") || parseDependencies(entry)));

export const versionList = list(matching(isVersion, "a version of letters, digits and . + - _"));

export const compilerFlags = table(list(), matching(isPlainName, "a name such as CFLAGS"));

const fetcher: Check<FetcherData> = shape<FetcherData>({
  mode: text,
  url: list(),
  regexp: syntax(toRegExp),
  tag: matching((tag) => /^\w+$/.test(tag), "the name of an HTML element"),
  name: text,
  enclose: truth,
  forcetag: truth,
  subdir: (value, path) => fetcher(value, path),
});

const CHECKS: { readonly [K in keyof RecipeData]-?: Check<RecipeData[K]> } = {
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
  vspecific: table((value, path) => recipeData(value, path), syntax(parseFilter)),
};

export const RECIPE_KEYS: readonly string[] = Object.keys(CHECKS);

/** Takes JSON whose numbers were read as text. */
export const recipeData: Check<RecipeData> = shape<RecipeData>(CHECKS);
