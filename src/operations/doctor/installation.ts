// Node, the wiz on PATH, and the line in the rc file.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { orNothing } from "../../support/errors.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { isProgram } from "../../support/files/listing.ts";
import { VERSION, installedPath } from "../../support/installation.ts";
import { listed } from "../../support/text/near.ts";
import type { Shell } from "../shell/dialects/shell.ts";
import { SHELL_NAMES, shellAt, shellNamed } from "../shell/dialects/shells.ts";
import { fault, ok, type Diagnosis } from "./diagnosis.ts";

export function checkNode({ environment }: Inputs): Diagnosis[] {
  const found = [ok("node", `wiz ${VERSION} runs on Node.js ${process.version}, ${process.execPath}`)];
  const chosen = environment._WIZ_NODE;
  if (chosen && !isProgram(chosen)) {
    found.push(fault("node", "warning", `_WIZ_NODE names ${chosen}, which is no program`, "Correct it, or unset it."));
  }
  const own = installedPath("bin", "wiz");
  const first = (environment.PATH ?? "")
    .split(":")
    .map((folder) => join(folder, "wiz"))
    .find(isProgram);
  if (first === undefined || realpathSync(first) !== realpathSync(own)) {
    const message = first === undefined ? "wiz is not on PATH" : `the wiz on PATH is another one, ${first}`;
    found.push(fault("node", "warning", message, `Put ${dirname(own)} first on PATH.`));
  }
  return found;
}

function rcPath({ name, rcFile }: Shell, { environment }: Inputs, home: string): string {
  const moved = { zsh: environment.ZDOTDIR, fish: environment.XDG_CONFIG_HOME }[name];
  if (moved) return join(moved, rcFile.replace(/^~\/(\.config\/)?/, ""));
  const [own, older] = [join(home, rcFile.slice(2)), join(home, ".cshrc")];
  return name === "tcsh" && !existsSync(own) && existsSync(older) ? older : own;
}

export function checkShell(inputs: Inputs): Diagnosis[] {
  const { SHELL: program, _WIZ_SHELL: running } = inputs.environment;
  const shell = running ? shellNamed(running) : shellAt(program ?? "");
  if (!shell) {
    const message = program ? `your shell, ${program}, has no set-up from wiz` : "SHELL is not set";
    return [
      fault("shell", "note", message, `For "wiz activate" and the folder hook, use ${listed(SHELL_NAMES, "or")}.`),
    ];
  }
  if (running) return [ok("shell", `this ${shell.name} is set up`)];
  const file = rcPath(shell, inputs, inputs.home() ?? "/");
  const line = shell.evaluating(`wiz init ${shell.name}`);
  const named = /^[^#\n]*\bwiz["']? +init +(?:--\S+ +)*(\w+)/m.exec(
    orNothing(() => readFileSync(file, "latin1")) ?? "",
  )?.[1];
  if (named === shell.name) return [ok("shell", `${file} sets up ${shell.name}`)];
  if (named) return [fault("shell", "broken", `${file} has the set-up for ${named}`, `Change that line to: ${line}`)];
  const message = `${file} does not set wiz up, so "wiz activate", the folder hook and completion are off`;
  return [fault("shell", "warning", message, `Add this line to its end: ${line}`)];
}
