import { existsSync } from "node:fs";
import { readJson, validated } from "../../../support/files/json.ts";
import { didYouMean, nearest } from "../../../support/text/near.ts";
import { warnOfRepeats } from "../field.ts";
import type { Warn } from "../format.ts";
import { list, own, shape, syntax, table, text, wholeNumber, type Checked } from "./fields.ts";
import { parseFlag, type SignedFlag } from "./flags.ts";
import { compilerFlags, recipeData, type RecipeData } from "./recipe-data.ts";

const CONFIG = {
  use: table(list(syntax(parseFlag))),
  flags: compilerFlags,
  packageOverride: table(recipeData),
  mirrors: table(list()),
  host: text,
  makeJ: wholeNumber,
};

function readConfig(file: string, warn: Warn): Checked<typeof CONFIG> {
  const document = readJson(file, { numbersAsText: true });
  const data = validated(document, (value) => shape(CONFIG)(value, []));
  warnOfRepeats(document, warn);
  // HomeLinux keeps more in this file, so only a near miss is a slip.
  for (const key of Object.keys(document.value as object).filter((key) => !Object.hasOwn(CONFIG, key))) {
    const slip = didYouMean(nearest(key, Object.keys(CONFIG), 1));
    if (slip) warn(`${file}:${document.lineOf([key])}: the key "${key}" has no effect. ${slip}`);
  }
  return data;
}

/** What the `homelinux.json` files say. Later files win. */
export class Config {
  private readonly layers: readonly Checked<typeof CONFIG>[];

  /** Files that do not exist are passed over. */
  constructor(files: readonly string[], warn: Warn = () => {}) {
    this.layers = [...new Set(files)].filter((file) => existsSync(file)).map((file) => readConfig(file, warn));
  }

  get host(): string | undefined {
    return this.layers.findLast(({ host }) => host)?.host;
  }

  get jobs(): number | undefined {
    return Number(this.layers.findLast(({ makeJ }) => makeJ)?.makeJ) || undefined;
  }

  get mirrors(): Record<string, string[]> {
    return Object.fromEntries(this.layers.flatMap(({ mirrors }) => Object.entries(mirrors ?? {})));
  }

  /** What lies under every recipe. */
  get defaults(): RecipeData[] {
    return this.layers.map(({ flags }) => ({ flags: flags ?? {} }));
  }

  overrides(name: string): RecipeData[] {
    return this.layers.flatMap(({ packageOverride }) =>
      [name, `hl/${name}`].flatMap((key) => own(packageOverride, key) ?? []),
    );
  }

  /** The flags for every package, weakest first. */
  get commonFlags(): SignedFlag[] {
    return [...this.flagsUnder("").filter(({ sign }) => sign), ...this.flagsUnder("all")];
  }

  flagsOf(name: string): SignedFlag[] {
    const signed = new Set(this.flagsUnder("all").flatMap((flag) => (flag.sign ? [flag.name] : [])));
    return [...this.flagsUnder(name), ...this.flagsUnder(`hl/${name}`)].filter((f) => f.sign || !signed.has(f.name));
  }

  private flagsUnder(key: string): SignedFlag[] {
    return this.layers.flatMap(({ use }) => own(use, key) ?? []).map((word) => parseFlag(word));
  }
}
