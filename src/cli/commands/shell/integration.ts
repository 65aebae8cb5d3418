import { bash } from "../../../operations/shell/dialects/bash.ts";
import type { Shell } from "../../../operations/shell/dialects/shell.ts";
import { shellAt, shellNamed } from "../../../operations/shell/dialects/shells.ts";
import type { Transition } from "../../../operations/shell/loaded.ts";
import type { OpenSession } from "../../../operations/shell/project.ts";
import { WizError } from "../../../support/errors.ts";
import { Inputs } from "../../../support/files/inputs.ts";
import type { Call } from "../../parse/call.ts";
import type { CommandLine } from "../../parse/parse.ts";

/** What to add to which file, for the user's shell. */
export function setUpAdvice({ inputs }: Call): string {
  const shell = shellAt(inputs.environment.SHELL ?? "") ?? bash;
  return `Add this line to the end of ${shell.rcFile}, and open a new terminal:\n  ${shell.evaluating(`wiz init ${shell.name}`)}`;
}

/** The shell whose `wiz` function waits for code to run. */
export function integratedShell(call: Call): Shell {
  const name = call.inputs.variable("_WIZ_SHELL");
  if (name) return shellNamed(name);
  throw new WizError(`wiz ${call.line.path[0]} changes the running shell, and this one is not set up for that`, {
    code: "no-integration",
    hint: `${setUpAdvice(call)}\nIn a script, use "wiz env".`,
  });
}

/** The call as it would be without the loads that go, whose packages may have set HOME or WIZ_REGISTRY_PATH. */
export function callBeneath(call: Call, { base }: Transition, line: Partial<CommandLine> = {}): Call {
  return call.with(line, new Inputs(base, call.inputs.folder));
}

/** Of the call's options, a project's session gets only the verbosity. */
export function projectSession(call: Call): OpenSession {
  const options = new Map([...call.line.options].filter(([name]) => name === "verbosity"));
  return (inputs) => call.with({ options, command: { ...call.line.command, options: {} } }, inputs).session;
}
