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
  /** Puts back whatever wiz's aliases shadow, and then defines these. */
  aliases(aliases: AliasWords): string[];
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
  readonly args: readonly string[];
  readonly variables: Readonly<Record<string, string>>;
}

/** A shell with a prompt. Its static code is in shell/NAME. */
export interface Shell extends Dialect {
  readonly rcFile: string;
  /** How it tells that a file has changed, without a process: by its time in seconds, or against another file. */
  readonly clock: "seconds" | "stamps";
  /** The line that runs what a command prints. */
  evaluating(command: string): string;
  /** Sets a variable that only this shell sees. */
  assign(name: string, value: string | readonly string[]): string;
  source(file: string): string;
  /** Completions as the lines that its completion file reads. */
  reply(completion: Completion, line: TypedLine, piece: string): string[];
  /** How to start it so that its subshell code runs. `variable` reads the environment that it will get. */
  start(variable: (name: string) => string | undefined): ShellStart;
}
