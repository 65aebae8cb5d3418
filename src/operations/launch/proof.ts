import type { BigIntStats } from "node:fs";
import { join } from "node:path";
import { PROJECT_FILES } from "../../sources/settings/project.ts";
import type { Cache } from "../../support/cache/folder.ts";
import { ancestors } from "../../support/files/folders.ts";
import { inMilliseconds, statOrNothing, type Inputs, type Tree } from "../../support/files/inputs.ts";
import { installedPath } from "../../support/installation.ts";
import { isPlainName, posixQuote } from "../../support/text/quote.ts";
import { ENV_PROGRAM } from "./exec-code.ts";
import type { PlanSlot } from "./front.ts";
import { mountChecks } from "./mounts.ts";

/** Up to this many entries are cheaper to examine with the other files than to start `find` for. */
const MAX_LISTED_ENTRIES = 48;
/** From here, two of them side by side end sooner than one. */
const MIN_SPLIT_ENTRIES = 1500;
/** sh reads a plan's first line a byte at a time, so for more paths than this a second `stat` ends sooner. */
const MAX_LISTED_PATHS = 120;
const NANOSECONDS = 1_000_000_000n;

/** Why no plan can be kept. */
export class Unprovable extends Error {}

/** What shows that nothing which was looked at has changed. */
export interface Proof {
  /** bin/wiz runs one `stat` on these, and leaves its output in `$_wiz_stats`. */
  readonly paths: readonly string[];
  /** Lines of sh that return unless all is as it was. */
  readonly checks: readonly string[];
  /** The same, for large registries. These need shell/launch.sh. */
  readonly treeChecks: readonly string[];
}

/** A `case` pattern for one line in the format that bin/wiz gives `stat`. No program can set a change time back. */
function statPattern({ mode, size, uid, ino, ctimeNs }: BigIntStats, watchesContent: boolean): string {
  const time = `${ctimeNs / NANOSECONDS}.${String(ctimeNs % NANOSECONDS).padStart(9, "0")}`;
  const hex = mode.toString(16);
  return watchesContent ? `'${hex} ${size} ${uid} ${ino} ${time}'` : `'${hex} '*' ${uid} ${ino} '*`;
}

function statCheck(output: string, patterns: readonly string[]): string {
  return `case ${output} in ${patterns.join("'\n'")}) ;; *) return ;; esac`;
}

function requireSettled(inputs: Inputs, path: string, changedAt: number): void {
  if (!inputs.isSettled(changedAt)) throw new Unprovable(`${path} has only just changed`);
}

/** The plan will serve every folder below the anchor, so Node must have seen there what bin/wiz saw: nothing. */
function requireAnchor({ folder, files, owners }: Inputs, anchor: string): void {
  const chain = folder === undefined ? [] : ancestors(folder);
  const at = chain.indexOf(anchor || "/");
  const markers = chain.slice(0, at).flatMap((below) => [".wiz", ...PROJECT_FILES].map((name) => join(below, name)));
  if (at < 0 || markers.some((path) => files.get(path) ?? owners.get(path))) {
    throw new Unprovable("the working folder has only just changed");
  }
}

/** An empty file whose time lies just after a tree's latest change, for `find -cnewer`. */
function stampFor(cache: Cache, tree: Tree): string {
  const time = Math.ceil(tree.newest) + 1;
  const path = cache.file("stamps", String(time));
  if (!statOrNothing(path)) cache.store("stamps", String(time), "", time);
  const stored = statOrNothing(path);
  if (!stored || Math.abs(Number(stored.mtimeMs) - time) > 1) throw new Unprovable("the cache cannot hold a time");
  return path;
}

/** The first letters of the top folders that hold about half of a large registry. Empty if it cannot be split. */
function halfOf({ entries }: Tree, root: string): string {
  if (entries.length < MIN_SPLIT_ENTRIES || root !== entries[0]) return "";
  const weights = new Map<string, number>();
  for (const path of entries) {
    const letter = path.includes("/", root.length + 1) ? path[root.length + 1]! : "";
    if (/\w/.test(letter)) weights.set(letter, (weights.get(letter) ?? 0) + 1);
  }
  let letters = "";
  let taken = 0;
  for (const [letter, weight] of [...weights].sort((a, b) => b[1] - a[1])) {
    if (taken + weight > entries.length / 2) continue;
    letters += letter;
    taken += weight;
  }
  return taken < entries.length / 4 ? "" : letters;
}

function watchEntries(inputs: Inputs, tree: Tree): void {
  for (const path of tree.entries) {
    const stats = inputs.file(path);
    if (!stats || Number(stats.ctimeMs) > tree.newest) throw new Unprovable(`${path} has only just changed`);
  }
}

function variableCheck([name, text]: [string, string | undefined]): string {
  if (!isPlainName(name)) throw new Unprovable(`sh cannot read the variable ${name}`);
  return `[ "\${${name}+=$${name}}" = ${posixQuote(text === undefined ? "" : `=${text}`)} ]`;
}

/** A plan hands its Node on to the environment, so it must not outlast another choice of one. */
function nodeCheck({ environment }: Inputs): string {
  const chosen = environment._WIZ_NODE || process.execPath;
  return `case \${_WIZ_NODE:-${posixQuote(process.execPath)}} in ${posixQuote(chosen)}) ;; *) false ;; esac`;
}

export function prove(inputs: Inputs, slot: PlanSlot, cache: Cache): Proof {
  if (inputs.unprovable) throw new Unprovable(inputs.unprovable);
  requireAnchor(inputs, slot.anchor);
  inputs.file(installedPath("dist", "wiz.cjs"));
  inputs.owner(process.execPath);
  inputs.owner(ENV_PROGRAM);

  const large = inputs.trees.filter(({ entries }) => entries.length > MAX_LISTED_ENTRIES);
  const treeChecks = mountChecks(large, inputs);
  for (const tree of inputs.trees) {
    requireSettled(inputs, tree.roots[0]!, tree.newest);
    if (!large.includes(tree)) watchEntries(inputs, tree);
    else if (tree.part) {
      const words = [tree.roots[0]!, stampFor(cache, tree), tree.part.files, ...tree.part.folders];
      treeChecks.push(`_wiz_part_unchanged ${words.map(posixQuote).join(" ")} || return`);
    } else {
      const stamp = stampFor(cache, tree);
      for (const root of tree.roots) {
        treeChecks.push(`_wiz_unchanged ${[root, stamp, halfOf(tree, root)].map(posixQuote).join(" ")} || return`);
      }
    }
  }

  const tests = [
    `[ "$_wiz_key" = ${posixQuote(slot.key)} ]`,
    `[ "$0" -ef ${posixQuote(installedPath("bin", "wiz"))} ]`,
    nodeCheck(inputs),
  ];
  if (inputs.usesFolder) tests.push(`[ "$_wiz_folder" = ${posixQuote(inputs.folder!)} ]`);
  tests.push(...Array.from(inputs.variables, variableCheck));
  for (const parts of inputs.privatePaths) {
    tests.push(
      `[ -e ${parts.map(({ text, variable }) => (variable ? `"\${${variable}-}"` : posixQuote(text))).join("")} ]`,
    );
  }
  const paths: string[] = [];
  const patterns: string[] = [];
  for (const [path, stats] of new Map([...inputs.owners, ...inputs.files])) {
    const watchesContent = inputs.files.has(path);
    if (watchesContent && inputs.owners.has(path) && inputs.owners.get(path)?.ino !== stats?.ino) {
      throw new Unprovable(`${path} has only just changed`);
    }
    if (!stats) tests.push(`[ ! -e ${posixQuote(path)} ]`);
    else if (/[\t\n]/.test(path)) throw new Unprovable("a path has a tab or a newline in it");
    else {
      if (watchesContent) requireSettled(inputs, path, inMilliseconds(stats.ctimeNs));
      paths.push(path);
      patterns.push(statPattern(stats, watchesContent));
    }
  }
  const checks = tests.map((test) => `${test} || return`);
  const listed = paths.length > MAX_LISTED_PATHS ? 1 : paths.length;
  checks.push(statCheck("$_wiz_stats", patterns.slice(0, listed)));
  if (listed < paths.length) {
    const words = paths.slice(listed).map(posixQuote).join(" ");
    checks.push(
      statCheck(`$(LC_ALL=C command -p stat -L "$_wiz_format" -- ${words} 2>/dev/null)`, patterns.slice(listed)),
    );
  }
  return { paths: paths.slice(0, listed), checks, treeChecks };
}
