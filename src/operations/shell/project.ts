import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import { PROJECT_SELECTION } from "../../session/selection.ts";
import type { Session } from "../../session/session.ts";
import { WizError } from "../../support/errors.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import type { SelectionLine } from "./loaded-selection.ts";

/** The folder hook resolves with no request or option, and so does `wiz allow`. */
export const PROJECT_LINE: SelectionLine = { selection: PROJECT_SELECTION, options: [] };

/** Reads the settings that these inputs lead to. */
export type OpenSession = (inputs: Inputs) => Session;

/** The real folder for the word after `wiz allow` or `wiz deny`, which may name the project file or be missing. */
export function namedFolder(inputs: Inputs, word = "."): string {
  const path = inputs.absolute(word);
  const stats = inputs.file(path);
  if (!stats) throw new WizError(`${path} does not exist`, { code: "no-project", hint: "Name a project's folder." });
  return realpathSync(stats.isDirectory() ? path : dirname(path));
}

export function noProject({ folder }: Inputs): WizError {
  const hint = 'Put a wiz.toml there, with a line such as: use = ["maya"]';
  return new WizError(`there is no project file in or above ${folder}`, { code: "no-project", hint });
}

/** Whether the project file itself asks for something. */
export function hasList({ settings }: Session): boolean {
  return ["use", "manifests"].some((key) => settings.entries.get(key)?.origin.kind === "project");
}
