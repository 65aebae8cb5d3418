import { join } from "node:path";
import type { Inputs } from "../../../support/files/inputs.ts";
import { isFolder, namesIn } from "../folder.ts";
import { prepending } from "../request.ts";
import type { Project } from "./project.ts";

/** The variables that put an installed tree on the search paths. The install location is the tree's root. */
export function treeEnviron({ tree, target, host }: Project, inputs: Inputs): Record<string, string> {
  const exists = (folder: string): boolean => isFolder(join(tree, folder), inputs);
  const inTarget = (...folders: string[]): string[] => folders.map((inner) => join(target.name, inner)).filter(exists);
  // What is built for another machine cannot run here.
  const tools = join(host.name, "tools");
  const toolFolders = namesIn(join(tree, tools), inputs)
    .filter((name) => !/[$:]/.test(name))
    .map((name) => (exists(join(tools, name, "bin")) ? join(tools, name, "bin") : join(tools, name)));
  const isMicrosoft = target.facts.has("windows") && !target.facts.has("mingw");
  const loaderPath = target.facts.has("osx") ? "DYLD_LIBRARY_PATH" : "LD_LIBRARY_PATH";
  return prepending({
    PATH: [...inTarget("bin"), ...[tools, ...toolFolders].filter(exists)],
    CMAKE_PREFIX_PATH: inTarget(""),
    PKG_CONFIG_PATH: inTarget("lib/pkgconfig", "share/pkgconfig"),
    [isMicrosoft ? "INCLUDE" : "CPATH"]: inTarget("include"),
    [isMicrosoft ? "LIB" : "LIBRARY_PATH"]: inTarget("lib"),
    [loaderPath]: target.facts.has("windows") ? [] : inTarget("lib"),
  });
}
