import { WizError } from "../../errors.ts";
import { bash } from "../../shell/bash.ts";
import type { Shell } from "../../shell/shell.ts";
import { shellAt, shellNamed } from "../../shell/shells.ts";
import type { Call } from "../call.ts";

/** What to add to which file, for the user's shell. */
export function setUpAdvice({ inputs }: Call): string {
  const shell = shellAt(inputs.environment.SHELL ?? "") ?? bash;
  return `Add this line to the end of ${shell.rcFile}, and open a new terminal:\n  ${shell.evaluating(`wiz init ${shell.name}`)}`;
}

/** The shell whose `wiz` function waits for code to run. */
export function integratedShell(call: Call): Shell {
  const name = call.inputs.environment._WIZ_SHELL;
  if (name) return shellNamed(name);
  throw new WizError(`wiz ${call.line.path[0]} changes the running shell, and this one is not set up for that`, {
    code: "no-integration",
    hint: `${setUpAdvice(call)}\nIn a script, use "wiz env".`,
  });
}
