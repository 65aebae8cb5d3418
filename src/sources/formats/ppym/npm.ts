import { readdirSync } from "node:fs";
import { dirname } from "node:path";
import { isRecord } from "../../../support/data.ts";
import { WizError } from "../../../support/errors.ts";
import { readJson } from "../../../support/files/json.ts";

const PPYM_KEYS = /^(dev-dependencies|(dev-)?python-dependencies|resolve_root|vendor-directories)$/;
const NPM_KEYS = [
  ...["devDependencies", "peerDependencies", "optionalDependencies", "bundleDependencies", "workspaces", "overrides"],
  ...["type", "types", "module", "exports", "browser", "files", "keywords", "homepage", "bugs", "contributors"],
  ...["directories", "packageManager", "publishConfig", "resolutions", "sideEffects"],
];
const NPM_NEIGHBOURS =
  /^(node_modules|package-lock\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lockb?)$/;
const JAVASCRIPT = /\.[cm]?[jt]sx?$/;

function tableOf(value: unknown): Record<string, unknown> {
  return isRecord(value) ? value : {};
}

function has(values: readonly unknown[], shape: RegExp): boolean {
  return values.some((value) => typeof value === "string" && shape.test(value));
}

function neighboursOf(file: string): string[] {
  try {
    return readdirSync(dirname(file));
  } catch {
    return [];
  }
}

/** Both tools use one file name. The signs are weighed from the surest down; with none, the file is ppym's. */
export function isNpmData(data: Record<string, unknown>, file: string): boolean {
  const keys = Object.keys(data);
  const engines = Object.keys(tableOf(data.engines));
  const dist = Object.keys(tableOf(data.dist));
  if (has(keys, PPYM_KEYS) || has(engines, /^(python|nodepy|ppym)$/) || has(dist, /clude_files$/)) return false;

  const programs = [data.main, ...Object.values(tableOf(data.bin))];
  const hasNpmShape = typeof data.bin === "string" || isRecord(data.repository) || isRecord(data.author);
  if (keys.some((key) => NPM_KEYS.includes(key)) || has(engines, /^(node|npm|yarn|pnpm)$/)) return true;
  if (hasNpmShape || has(programs, JAVASCRIPT)) return true;

  const neighbours = neighboursOf(file);
  if (has(neighbours, /^(nodepy|ppy)_modules$/)) return false;
  if (has(neighbours, NPM_NEIGHBOURS)) return true;

  const scripts = Object.values(tableOf(data.scripts));
  const versions = Object.values(tableOf(data.dependencies));
  if (has(scripts, /^!|^\S+\.py\b/) || has(versions, /^-e/) || has(neighbours, /\.py$/)) return false;
  return (
    has(neighbours, JAVASCRIPT) ||
    has(versions, /^(\^|latest$|(file|link|npm|workspace|github):)/) ||
    has(scripts, /^(node|npm|npx|tsc|jest|mocha|vite|webpack|echo)\b|&&/) ||
    (("wiz" in data || "private" in data) && !("version" in data))
  );
}

/** A file that cannot be read is npm's if npm's files lie beside it. Otherwise its fault is worth reporting. */
export function isNpm(file: string): boolean {
  try {
    return isNpmData(tableOf(readJson(file).value), file);
  } catch (error) {
    if (!(error instanceof WizError)) throw error;
    return isNpmData({}, file);
  }
}
