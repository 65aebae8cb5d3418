import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { shortName } from "../../sources/formats/homelinux/dependency.ts";
import { own } from "../../sources/formats/homelinux/fields.ts";
import type { RecipeData } from "../../sources/formats/homelinux/recipe-data.ts";
import { readText } from "../../support/files/text.ts";
import { runBlocking } from "../../support/programs/run.ts";

const PORTAGE_DATABASE = "/var/db/pkg";

function inPortage(name: string): boolean {
  const folder = join(PORTAGE_DATABASE, dirname(name));
  return existsSync(folder) && readdirSync(folder).some((entry) => entry.replace(/-\d.*/, "") === shortName(name));
}

function isInstalled(type: string, name: string): boolean {
  if (type.startsWith("gentoo")) return inPortage(name);
  if (!/^(debian|ubuntu)/.test(type)) return runBlocking("rpm", ["--query", "--quiet", "--", name]).status === 0;
  const query = runBlocking("dpkg-query", ["--show", "--showformat=${Status}\n", "--", name]);
  return query.status === 0 && / installed$/m.test(String(query.stdout));
}

/** What the system provides, going by the recipes' entries for one type of host. */
export class Host {
  private readonly listed = new Map<string, string[]>();
  private readonly installed = new Map<string, boolean>();

  constructor(
    readonly type: string,
    folders: readonly string[],
  ) {
    const files = folders.map((folder) => join(folder, "hosts", `${type}.txt`)).filter((file) => existsSync(file));
    for (const line of files.flatMap((file) => readText(file).split(/[\r\n]+/))) {
      const [name, ...packages] = line.replace(/#.*/, "").trim().replace(/^hl\//, "").split(/\s+/);
      if (name) this.listed.set(name, packages);
    }
  }

  provides(name: string, data?: RecipeData): boolean {
    const entry = own(data?.host, this.type);
    const listed = this.listed.get(name) ?? [];
    if (listed[0] === "true" || listed[0] === "false") return listed[0] === "true";
    const packages = [...(Array.isArray(entry) ? entry : []), ...listed];
    return packages.length > 0 ? packages.every((each) => this.has(each)) : entry === true;
  }

  private has(name: string): boolean {
    if (!this.installed.has(name)) this.installed.set(name, isInstalled(this.type, name));
    return this.installed.get(name)!;
  }
}
