import type { Call } from "./call.ts";

// The names of the files in ./commands, filled in at build time.
declare const WIZ_COMMANDS: readonly string[];

export interface Option {
  /** The names of the words that follow it, as in `DIR` or `KEY VALUE`. A flag has none. */
  readonly value?: string;
  /** Without its dash. */
  readonly short?: string;
  readonly describe: string;
  readonly choices?: readonly string[];
  /** Its key in the settings, if that is not its name with underscores. */
  readonly setting?: string;
  readonly hidden?: boolean;
}

export type Options = Readonly<Record<string, Option>>;

/** A command line's syntax, its help and its action. Each file in ./commands exports one as `command`. */
export interface Command {
  /** The words that it takes: `NAME` is needed, `[NAME]` is optional, and `...` repeats. */
  readonly words?: string;
  /** What may follow `--`. Without this, words after `--` are ordinary words. */
  readonly tail?: string;
  readonly summary: string;
  readonly details?: string;
  /** Each is a command line and what it does. */
  readonly examples: readonly (readonly [string, string])[];
  readonly options?: Options;
  /** Options of which at most one may be given. */
  readonly exclusive?: readonly (readonly string[])[];
  readonly subcommands?: Readonly<Record<string, Command>>;
  /** Someone waits for it at each launch or keystroke, so its plain forms are parsed without loading yargs. */
  readonly hot?: boolean;
  /** For wiz's own shell code. */
  readonly hidden?: boolean;
  /** Returns the exit status. */
  readonly run?: (call: Call) => number | Promise<number>;
}

export const COMMAND_NAMES: readonly string[] = WIZ_COMMANDS;

export const JSON_OPTION: Options = { json: { describe: "Print JSON" } };

export async function loadCommand(name: string): Promise<Command> {
  return ((await import(`./commands/${name}.ts`)) as { command: Command }).command;
}

export async function visibleCommands(): Promise<Record<string, Command>> {
  const all = await Promise.all(COMMAND_NAMES.map(async (name) => [name, await loadCommand(name)] as const));
  return Object.fromEntries(all.filter(([, command]) => !command.hidden));
}

export function valueCount({ value }: Option): number {
  return value?.split(" ").length ?? 0;
}
