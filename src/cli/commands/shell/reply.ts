import type { Dialect } from "../../../operations/shell/dialects/shell.ts";
import { askingAgain } from "../../../operations/shell/hidden.ts";
import { keptCode, type Answer } from "../../../operations/shell/kept-code.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { STDOUT, write } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import { keep } from "../hand-over.ts";

export interface Asked {
  /** All that the answer depends on, apart from the shell's state. */
  readonly inputs?: Inputs;
  /** The command line that asks for it again. */
  readonly words?: readonly string[];
}

/** Prints the code for a shell, and keeps the steps that led to it. Returns false if the shell is to ask again. */
export function reply(call: Call, dialect: Dialect, answer: Answer, asked: Asked = {}): boolean {
  const { inputs, words = process.argv.slice(2) } = asked;
  if (answer.steps) keep(call, keptCode(dialect, answer, words), inputs);
  const again = askingAgain(dialect, call.inputs.environment, answer.names ?? [], words);
  write(STDOUT, dialect.script(again ?? answer.statements));
  return !again;
}
