import type { Value } from "../../../core/environ/value.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import type { TypedLine } from "../completion/typed-line.ts";

/** For each alias, the words that it stands for. */
export type AliasWords = Readonly<Record<string, readonly string[]>>;

/** Writes one shell's code. Names are checked before they get here; any other text is quoted here. */
export interface Dialect {
  readonly name: string;
  /** The variables that the shell refuses to set, or whose value it would evaluate. */
  readonly ownVariables: ReadonlySet<string>;
  /** Sets an environment variable. Null removes it. */
  export(name: string, text: string | null): string;
  /** Sets a variable that only this shell sees. */
  assign(name: string, value: string | readonly string[]): string;
  /** Exports "=" and a variable's value under another name, or empty text if it is not set. */
  copy(name: string, to: string): string;
  /** Puts back whatever wiz's aliases shadow. It comes before they are defined. */
  readonly unalias: string;
  /** The command that defines an alias. Its name and `aliasWords` follow. */
  readonly define: string;
  aliasWords(words: readonly string[]): string;
  /** Runs what a command prints. */
  run(words: readonly string[]): string;
  /** Makes a change whole or not at all: what goes before the names of its variables, after them, and after it. */
  readonly guard?: readonly [string, string, string];
  /** What a script with a newline in a value starts with. */
  readonly newlines?: string;
  /** Makes a script of statements. It ends with status 0. */
  script(statements: readonly string[]): string;
}

export interface Candidate {
  readonly text: string;
  readonly description?: string | undefined;
}

export interface Completion {
  /** What the shell should add by itself. */
  readonly also: "nothing" | "files" | "folders" | "programs";
  readonly candidates: readonly Candidate[];
}

export interface ShellStart {
  readonly words: readonly string[];
  readonly variables: Readonly<Record<string, string | Value>>;
}

export interface Starting {
  readonly program: string;
  /** Reads the environment that the shell will get. */
  readonly variable: (name: string) => Value | undefined;
  readonly inputs: Inputs;
}

/** A shell with a prompt. Its static code is in shell/NAME. */
export interface Shell extends Dialect {
  readonly rcFile: string;
  /** How it tells that a file has changed, without a process: by its time in seconds, or against another file. */
  readonly clock: "seconds" | "stamps";
  /** The line that runs what a command prints. */
  evaluating(command: string): string;
  /** Reads files of wiz's own code. */
  source(files: readonly string[]): string;
  /** Completions as the lines that its completion file reads. */
  reply(completion: Completion, line: TypedLine, piece: string): string[];
  /** How to start it so that its subshell code runs. */
  start(starting: Starting): ShellStart;
}
