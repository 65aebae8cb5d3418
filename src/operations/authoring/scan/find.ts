import { realpathSync } from "node:fs";
import { basename, isAbsolute, join } from "node:path";
import { userPath } from "../../../support/files/folders.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { isProgram, namesIn } from "../../../support/files/listing.ts";
import type { Tool } from "./tools.ts";

/** The folders that a pattern in `Tool.folders` stands for. */
function expand(pattern: string, inputs: Inputs): string[] {
  const [, name, usual = "", rest = pattern] = /^\$\{(\w+):-(.*?)\}(.*)/.exec(pattern) ?? [];
  const start = name === undefined ? "" : inputs.variable(name) || usual;
  if (name !== undefined && start === "") return [];
  const [above = "", below] = rest.split("*");
  const folder = userPath(start + above, "/", inputs.home());
  return below === undefined ? [folder] : namesIn(folder).map((entry) => join(folder, entry, below));
}

/** A shim picks a version anew at each call, so it is no installation. */
function searchPath(inputs: Inputs): string[] {
  const folders = (inputs.variable("PATH") ?? "").split(":");
  return folders.filter((folder) => isAbsolute(folder) && basename(folder) !== "shims");
}

/** The real paths of a tool's main program, each once. `known` are programs to look at first. */
export function findPrograms(tool: Tool, inputs: Inputs, known: readonly string[]): string[] {
  const folders = [...(tool.folders ?? []).flatMap((pattern) => expand(pattern, inputs)), ...searchPath(inputs)];
  const pattern = new RegExp(`^${tool.program}(js|-?\\d[\\d.]*)?$`);
  const found = folders.flatMap((folder) =>
    namesIn(folder)
      .filter((name) => pattern.test(name))
      .map((name) => join(folder, name)),
  );
  const real = [...known, ...found].filter(isProgram).map((path) => realpathSync(path));
  // A link to rustup, ccache or the like is a shim too.
  return [...new Set(real)].filter((path) => basename(path).includes(tool.program));
}
