import { basename, join } from "node:path";
import { parse } from "smol-toml";
import { isRecord } from "../../../support/data.ts";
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

function pyprojectTable(text: string): Record<string, unknown> {
  try {
    const { project, tool } = parse(text);
    return { ...(isRecord(tool) && isRecord(tool.poetry) && tool.poetry), ...(isRecord(project) && project) };
  } catch {
    // Python's own tools say what is wrong with it. The other files may still tell.
    return {};
  }
}

/** What the packaging files say outright. A value that only running them would give is not found. */
function declared(key: "name" | "version", read: Read): string | undefined {
  const value = pyprojectTable(read("pyproject.toml"))[key];
  const metadata = /^\[metadata\]([^]*?)(?=^\[|(?![^]))/m.exec(read("setup.cfg"))?.[1] ?? "";
  const call = /\bsetup\s*\(([^]*)/.exec(read("setup.py"))?.[1] ?? "";
  return (
    (typeof value === "string" ? value : undefined) ??
    new RegExp(`^${key}\\s*[=:][ \\t]*([\\w.+!-]+)\\s*$`, "m").exec(metadata)?.[1] ??
    new RegExp(`(?:^|,|\\n)\\s*${key}\\s*=\\s*["']([\\w.+!-]+)["']\\s*[,)]`).exec(call)?.[1]
  );
}

function importName(name: string): string {
  return name.toLowerCase().replace(/[-.]/g, "_");
}

/** Reads the usual layouts of a Python project, and runs none of its code. */
export function identityOf(root: string, inputs: Inputs): Identity {
  const has = (...path: string[]): boolean => isFile(join(root, ...path), inputs);
  const read: Read = (...path) => (has(...path) ? readText(join(root, ...path)) : "");
  const given = declared("name", read);
  const ownNames = [given ?? "", basename(root)].map(importName);
  const candidates = SOURCE_ROOTS.flatMap((top) => namesIn(join(root, top), inputs).map((name) => join(top, name)));
  const isPackage = (path: string): boolean => has(path, "__init__.py");
  const hasCode = (path: string): boolean =>
    has(path) ? path.endsWith(".py") : namesIn(join(root, path), inputs).some((name) => name.endsWith(".py"));
  const called = (name: string) => (path: string) => importName(basename(path, ".py")) === name && hasCode(path);
  const inner = candidates.filter((path) => !BESIDE_THE_SOURCE.test(basename(path)));
  const marked = inner.filter((path) => has(path, ".version"));
  const named = (paths: string[]): string | undefined => ownNames.flatMap((name) => paths.filter(called(name)))[0];
  const source = named(marked) ?? marked[0] ?? named(candidates) ?? inner.find(isPackage);

  const modules =
    source === undefined ? [] : has(source) ? [source] : VERSION_MODULES.map((name) => join(source, name));
  const versions = [
    source && read(source, ".version"),
    declared("version", read),
    ...modules.map(
      (file) =>
        /^__version__\s*(?::\s*str\s*)?=(?:\s*\w+\s*=)?\s*["']([^"'\n]+)["']\s*(?:#.*)?$/m.exec(read(file))?.[1],
    ),
    ...[source ? join(source, "VERSION") : "", ".version", "VERSION", "VERSION.txt"].map((file) => read(file)),
  ];
  const version = versions.map((text) => text?.trim().split(/\r?\n/)[0]).find(Boolean) ?? null;
  return { name: source === undefined ? (given ?? basename(root)) : basename(source, ".py"), version };
}
