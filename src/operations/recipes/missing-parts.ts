import { existsSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { whyDead } from "../../sources/formats/homelinux/dead-end.ts";
import { shortName, type Dependency } from "../../sources/formats/homelinux/dependency.ts";
import { own } from "../../sources/formats/homelinux/fields.ts";
import type { RecipeData } from "../../sources/formats/homelinux/recipe-data.ts";
import type { Recipe } from "../../sources/formats/homelinux/recipe.ts";
import type { RecipeTree } from "../../sources/formats/homelinux/tree.ts";
import type { Environment } from "../../support/files/inputs.ts";
import { isOnPath, runBlocking } from "../../support/programs/run.ts";
import { Mirrors, isUsableUrl } from "./fetch/urls.ts";
import { closureOf, type Job } from "./plan/plan.ts";
import { LIBRARY, calledStep, patchFile } from "./steps/script.ts";

const UNPACKERS = { ".bz2": "bzip2", ".xz": "xz", ".lz": "lzip", ".zst": "zstd", ".zip": "unzip", ".7z": "7z" };

/** Something that a build needs and would not find. */
export interface Lack {
  readonly reason: string;
  /** The entry of the recipe that asks for it. */
  readonly entry: string;
}

/** Has bash read a step without running it. A build would find the fault only after all dependencies were built. */
function syntaxFaults(name: string, body: readonly string[]): Lack[] {
  if (body.every((line) => calledStep(line) ?? /^hl_\w+$/.test(line))) return [];
  const input = `step() { :\n${body.map((line) => (calledStep(line) ? ":" : line)).join("\n")}\n}\n`;
  const env = { PATH: process.env.PATH };
  const { status, stderr } = runBlocking("bash", ["--norc", "-n", "-O", "extglob"], { input, env });
  if (!status) return [];
  const fault = String(stderr)
    .split("\n")[0]!
    .replace(/^.*?line \d+: /, "");
  return [{ reason: `the step "${name}" is not valid bash: ${fault}`, entry: name }];
}

/** The lines that `main` leads to, less comments. */
function walkSteps(steps: RecipeData["steps"]): { lines: string[]; lacks: Lack[] } {
  const lines: string[] = [];
  const lacks: Lack[] = [];
  const visited = new Set<string>();
  const visit = (name: string, path: readonly string[]): void => {
    const body = own(steps, name);
    const advice = name === "main" ? '; "inherit" a model, such as models/autotools' : "";
    if (!body) lacks.push({ reason: `it has no step "${name}"${advice}`, entry: `@${name}` });
    else if (path.includes(name)) lacks.push({ reason: `the step "${name}" calls itself`, entry: `@${name}` });
    else if (!visited.has(name)) {
      visited.add(name);
      lacks.push(...syntaxFaults(name, body));
      for (const line of body) {
        if (calledStep(line)) visit(calledStep(line)!, [...path, name]);
        else if (!line.trimStart().startsWith("#")) lines.push(line);
      }
    }
  };
  visit("main", []);
  return { lines, lacks };
}

function missingFunctions(entries: readonly string[], scripts: readonly string[]): Lack[] {
  const code = [...scripts.map((file) => readFileSync(file, "utf8")), ...entries].join("\n");
  const defined = new Set(Array.from(code.matchAll(/\bfunction\s+(\w+)|\b(\w+)\s*\(\)/g), (m) => m[1] ?? m[2]));
  return entries.flatMap((entry) =>
    Array.from(entry.matchAll(/(?:^|\$\(|[;&|]|\brun_sh\s)\s*(hl_\w+|usex)(?=[\s);]|$)/g), (m) => m[1]!)
      .filter((name) => !defined.has(name))
      .map((name) => ({ reason: `it calls ${name}, which no script defines`, entry })),
  );
}

function missingFiles(lines: readonly string[], folder: string): Lack[] {
  return lines.flatMap((entry) =>
    Array.from(entry.matchAll(/\$\{?HL_PACKAGE\}?(\/[\w./+-]+)(?=\s|$)/g), (m) => join(folder, m[1]!))
      .filter((file) => !existsSync(file))
      .map((file) => ({ reason: `the file ${file} is missing`, entry })),
  );
}

function missingSource({ urls = [] }: RecipeData, tree: RecipeTree): Lack[] {
  if (!urls.some(isUsableUrl)) return [{ reason: 'it has no address to download from in "urls"', entry: "urls" }];
  const mirrors = new Mirrors(tree.config.mirrors);
  return urls
    .filter((url) => mirrors.unknownKey(url) !== undefined)
    .map((entry) => ({ reason: `homelinux.json has no mirror "${mirrors.unknownKey(entry)}"`, entry }));
}

/** What is wrong on any machine. Runs no code. */
export function recipeLacks(tree: RecipeTree, recipe: Recipe, data: RecipeData, options: readonly string[]): Lack[] {
  const { lines, lacks } = walkSteps(data.steps);
  const missing = (kind: string, path: string, entry: string): void => {
    lacks.push({ reason: `the ${kind} ${join(recipe.folder, path)} is missing`, entry });
  };
  for (const name of data.patch ?? []) if (!patchFile(tree, name)) missing("patch", `db/patches/${name}`, name);
  for (const path of data.scripts ?? []) if (!tree.find(path)) missing("script", path, path);
  const scripts = [LIBRARY, ...(data.scripts ?? []).flatMap((path) => tree.find(path) ?? [])];
  return [
    ...lacks,
    ...missingFunctions([...lines, ...options], scripts),
    ...missingFiles(lines, recipe.folder),
    ...(lines.some((line) => /\bhl_download\b/.test(line)) ? missingSource(data, tree) : []),
  ];
}

export function unmetLack(tree: RecipeTree, dependency: Dependency): Lack {
  const { reason, hint = "" } = whyDead(tree, dependency);
  return { reason: `it needs "${dependency.text}", but ${reason}. ${hint}`.trim(), entry: dependency.text };
}

/** The program that unpacks the source, if the addresses agree on one. */
function unpackerOf({ urls = [], steps = {} }: RecipeData): string[] {
  const programs = new Set(urls.map((url) => own(UNPACKERS, extname(url))));
  const [program] = programs;
  return program && programs.size === 1 && steps.extract?.includes("hl_extract") ? [program] : [];
}

/** Also the recipes that it needs, and the programs that neither this machine nor a dependency has. */
export function jobLacks(tree: RecipeTree, job: Job, environment: Environment): Lack[] {
  const { data } = job.edition;
  const supplied = closureOf(job).flatMap(({ name, onHost }) => (onHost ? [] : [shortName(name)]));
  const absent = ["bash", ...unpackerOf(data), ...(data.patch?.length ? ["patch"] : []), ...(data.tools ?? [])]
    .filter((program) => !supplied.some((name) => name.includes(program)) && !isOnPath(program, environment))
    .map((program) => ({ reason: `the program ${program} is not on PATH`, entry: program }));
  const unmet = job.unmet.map((dependency) => unmetLack(tree, dependency));
  return [...unmet, ...recipeLacks(tree, job.recipe, data, job.options), ...absent];
}
