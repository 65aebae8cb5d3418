import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import { WizError } from "../../errors.ts";
import type { Inputs } from "../../files/inputs.ts";
import type { Transition } from "../../shell/loaded.ts";
import type { Call } from "../call.ts";
import { callBeneath } from "./loading.ts";

/** The call that the folder hook resolves with. It has no request or option, so it is the same for `wiz allow`. */
export function projectCall(call: Call, transition: Transition, folder = call.inputs.folder): Call {
  const options = new Map([...call.line.options].filter(([name]) => name === "verbosity"));
  return callBeneath(call, transition, { words: [], options, command: { ...call.line.command, options: {} } }, folder);
}

/** The real folder for the word after `wiz allow` or `wiz deny`, which may name the project file or be missing. */
export function namedFolder({ inputs, words: [word = "."] }: Call): string {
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
export function hasList({ settings }: Call): boolean {
  return ["use", "manifests"].some((key) => settings.entries.get(key)?.origin.kind === "project");
}
