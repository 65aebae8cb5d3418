import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parse } from "smol-toml";
import { isRecord } from "../../../support/data.ts";
import { orNothing } from "../../../support/errors.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { readText } from "../../../support/files/text.ts";
import { isFile, namesIn } from "../folder.ts";

const SOURCE_ROOTS = ["", "src", "lib", "python"];
const BESIDE_THE_SOURCE = /^(tests?|testing|docs?|examples?|scripts|tools|benchmarks?|build|dist)$/;
const VERSION_MODULES = ["__init__.py", "_version.py", "version.py", "__version__.py", "__about__.py"];

export interface Identity {
  /** The folder of the sources, as the format means it. */
  readonly name: string;
  readonly version: string | null;
}

type Read = (...path: string[]) => string;

/** Where a project keeps a version that its packaging files do not hold. */
interface Pointer {
  readonly file?: string | undefined;
  /** As in `package.module.NAME`. */
  readonly attribute?: string | undefined;
}

function inPyproject(read: Read, ...keys: string[]): string | undefined {
  // Python's own tools say what is wrong with it. The other files may still tell.
  const table: unknown = orNothing(() => parse(read("pyproject.toml")));
  const [value] = [keys.reduce((above, key) => (isRecord(above) ? above[key] : undefined), table)].flat();
  return typeof value === "string" ? value : undefined;
}

function inSetupCfg(read: Read, key: string, directive = ""): string | undefined {
  const metadata = /^\[metadata\]([^]*?)(?=^\[|(?![^]))/m.exec(read("setup.cfg"))?.[1] ?? "";
  return new RegExp(`^${key}\\s*[=:][ \\t]*${directive}[ \\t]*([\\w./+!-]+)\\s*$`, "m").exec(metadata)?.[1];
}

/** The text that a module gives a name outright. */
function constantIn(code: string, name: string): string | undefined {
  const pattern = String.raw`^${name.replace(/\W/g, "")}\s*(?::\s*str\s*)?=(?:\s*\w+\s*=)?\s*["']([^"'\n]+)["']\s*(?:#.*)?$`;
  return new RegExp(pattern, "m").exec(code)?.[1];
}

function inSetupPy(read: Read, key: string): string | undefined {
  const code = read("setup.py");
  // An extension has a name too.
  const call = /\bsetup\s*\(([^]*)/.exec(code)?.[1]?.replace(/\([^()]*\)/g, "()") ?? "";
  const [, text, name] =
    new RegExp(`(?:^|,|\\n)\\s*${key}\\s*=\\s*(?:["']([\\w.+!-]+)["']|(\\w+))\\s*[,)]`).exec(call) ?? [];
  return name ? constantIn(code, name) : text;
}

/** What the packaging files say outright. A value that only running them would give is not found. */
function declared(key: "name" | "version", read: Read): string | undefined {
  const inTable = inPyproject(read, "project", key) ?? inPyproject(read, "tool", "poetry", key);
  return inTable ?? inSetupCfg(read, key) ?? inSetupPy(read, key);
}

function pointerOf(read: Read): Pointer {
  const forSetuptools = (key: string): string | undefined =>
    inPyproject(read, "tool", "setuptools", "dynamic", "version", key) ?? inSetupCfg(read, "version", `${key}:`);
  const path = (tool: string): string | undefined => inPyproject(read, "tool", tool, "version", "path");
  return { file: forSetuptools("file") ?? path("hatch") ?? path("pdm"), attribute: forSetuptools("attr") };
}

function versionAt({ file, attribute }: Pointer, read: Read): string | undefined {
  if (file?.endsWith(".py")) return constantIn(read(file), "__version__") ?? constantIn(read(file), "VERSION");
  if (file || !attribute) return file && read(file);
  const steps = attribute.split(".");
  const name = steps.pop()!;
  const modules = SOURCE_ROOTS.flatMap((top) => [`${join(top, ...steps)}.py`, join(top, ...steps, "__init__.py")]);
  return modules.map((module) => constantIn(read(module), name)).find(Boolean);
}

function importName(name: string): string {
  return name.toLowerCase().replace(/[-.]/g, "_");
}

/** Reads the usual layouts of a Python project, and runs none of its code. */
export function identityOf(root: string, inputs: Inputs): Identity {
  const has = (...path: string[]): boolean => isFile(join(root, ...path), inputs);
  // Python allows legacy code pages, and all that is looked for here is ASCII.
  const text = (file: string): string => orNothing(() => readText(file)) ?? readFileSync(file, "latin1");
  const read: Read = (...path) => (has(...path) && orNothing(() => text(join(root, ...path)))) || "";
  const [given, pointer] = [declared("name", read), pointerOf(read)];
  const ownNames = [given ?? "", pointer.attribute?.split(".")[0] ?? "", basename(root)].map(importName);
  const candidates = SOURCE_ROOTS.flatMap((top) => namesIn(join(root, top), inputs).map((name) => join(top, name)));
  const isPackage = (path: string): boolean => has(path, "__init__.py");
  const hasCode = (path: string): boolean =>
    has(path) ? path.endsWith(".py") : namesIn(join(root, path), inputs).some((name) => name.endsWith(".py"));
  const called = (name: string) => (path: string) => importName(basename(path, ".py")) === name && hasCode(path);
  const inner = candidates.filter((path) => !BESIDE_THE_SOURCE.test(basename(path)));
  const marked = inner.filter((path) => has(path, ".version"));
  const named = (paths: string[]): string | undefined => ownNames.flatMap((name) => paths.filter(called(name)))[0];
  const isVersioned = (path: string): boolean => path.endsWith(".py") && !!constantIn(read(path), "__version__");
  const source =
    named(marked) ??
    marked[0] ??
    named(candidates) ??
    inner.find(isPackage) ??
    inner.find((path) => !["setup.py", ...VERSION_MODULES].includes(basename(path)) && isVersioned(path));

  const modules =
    source === undefined ? [] : has(source) ? [source] : VERSION_MODULES.map((name) => join(source, name));
  const versions = [
    source && read(source, ".version"),
    declared("version", read),
    versionAt(pointer, read),
    ...modules.map((file) => constantIn(read(file), "__version__")),
    ...[source ? join(source, "VERSION") : "", ".version", "VERSION", "VERSION.txt"].map((file) => read(file)),
  ];
  const version = versions.map((text) => text?.trim().split(/\r?\n/)[0]).find(Boolean) ?? null;
  return { name: source === undefined ? (given ?? basename(root)) : basename(source, ".py"), version };
}
