import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { SYSTEM_PATH } from "../../../core/environ/start.ts";
import type { DefinitionData, SystemData } from "../../../core/model/definition.ts";
import { definitionFileName } from "../../../sources/registry/file-name.ts";
import { isProgram } from "../../../support/files/listing.ts";
import { posixQuoteIfNeeded } from "../../../support/text/quote.ts";
import { spellable } from "../draft.ts";
import type { Tool } from "./tools.ts";

/** By this start of a description, a later scan knows what an earlier one wrote. */
export const SCAN_MARK = "Found by wiz scan at ";

export interface Installation {
  readonly tool: Tool;
  readonly version: string;
  /** The real path of the main program. */
  readonly program: string;
}

export interface Description {
  readonly data: DefinitionData;
  /** Symbolic links to make in `linkFolder`, by name. */
  readonly links: ReadonlyMap<string, string>;
}

/** Relative to the registry. It is hidden, so no definitions are looked for in it. */
export function linkFolder(data: DefinitionData): string {
  return `./.links/${basename(definitionFileName(data), ".json")}`;
}

/** Putting such a folder first on PATH would hide the tools of other packages. */
function isShared(folder: string, home: string | undefined): boolean {
  const personal = home === undefined ? [] : [join(home, "bin"), join(home, ".local/bin")];
  return [...SYSTEM_PATH.split(":"), "/opt/homebrew/bin", "/opt/local/bin", ...personal].includes(folder);
}

function isSameProgram(a: string, b: string): boolean {
  return isProgram(a) && realpathSync(a) === realpathSync(b);
}

/** The main program and its companions, by their plain names. That of `gcc-12` is `g++-12`. */
function programsOf({ tool, program }: Installation): Map<string, string> {
  const folder = dirname(program);
  const isDefault = isSameProgram(join(folder, tool.program), program);
  const programs = new Map([[tool.program, program]]);
  for (const name of tool.companions ?? []) {
    const paths = [basename(program).replace(tool.program, name), ...(isDefault ? [name] : [])];
    const path = paths.map((file) => join(folder, file)).find(isProgram);
    if (path) programs.set(name, path);
  }
  return programs;
}

/** A definition under which the plain names lead to this installation, for scripts and builds as well as for the user. */
export function describe(installation: Installation, system: SystemData, home: string | undefined): Description {
  const { tool, version, program } = installation;
  const folder = dirname(spellable(program));
  const prefix = dirname(folder);
  const isOwn = !isShared(folder, home) && !folder.includes(":");
  const programs = programsOf(installation);
  const synonyms = Object.entries(tool.synonyms?.(version) ?? {}).filter(([, name]) => programs.has(name));
  const named = [...programs, ...synonyms.map(([synonym, name]) => [synonym, programs.get(name)!] as const)];
  const links = new Map(named.filter(([name, path]) => !isOwn || !isSameProgram(join(folder, name), path)));

  const head = { identifier: tool.identifier, version, description: SCAN_MARK + program, system };
  const data = {
    ...head,
    "install-location": links.size > 0 ? linkFolder(head) : folder,
    environ: {
      PATH: ["${INSTALL_LOCATION}", ...(isOwn && links.size > 0 ? [folder] : []), "${PATH}"].join(":"),
      ...(tool.identifier === "java" && existsSync(join(prefix, "release")) && { JAVA_HOME: prefix }),
    },
    command: Object.fromEntries(Array.from(programs, ([name, path]) => [name, posixQuoteIfNeeded(path)])),
  };
  return { data, links };
}
