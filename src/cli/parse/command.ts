import type { Call } from "./call.ts";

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

/** A command line's syntax, its help and its action. A command's file exports one as `command`. */
export interface Command {
  /** The words that it takes: `NAME` is needed, `[NAME]` is optional, and `...` repeats. */
  readonly words?: string;
  /** What may follow `--`. Without this, words after `--` are ordinary words. */
  readonly tail?: string;
  /** The `--` is optional: after the first word, the tail starts with whatever is no option. */
  readonly looseTail?: boolean;
  readonly summary: string;
  readonly details?: string;
  /** Each is a command line and what it does. */
  readonly examples: readonly (readonly [string, string])[];
  readonly options?: Options;
  /** Options of which at most one may be given. */
  readonly exclusive?: readonly (readonly string[])[];
  readonly subcommands?: Readonly<Record<string, Command>>;
  /** Someone waits for it at each launch, keystroke or build, so its plain forms are parsed without loading yargs. */
  readonly hot?: boolean;
  /** What bin/wiz must arrange before Node starts. Both kinds of picker also need a plan. */
  readonly needs?: "plan" | "picker" | "picker-unless-asked" | "certificates";
  /** For wiz's own shell code. */
  readonly hidden?: boolean;
  /** Returns the exit status, or nothing for 0. */
  readonly run?: (call: Call) => number | void | Promise<number | void>;
}

/** Each is loaded only when it is needed. */
export interface Commands {
  readonly names: readonly string[];
  readonly groups: readonly { readonly title: string; readonly names: readonly string[] }[];
  load(name: string): Promise<Command>;
}

export const JSON_OPTION: Options = { json: { describe: "Print JSON" } };

export async function visibleCommands(commands: Commands): Promise<Record<string, Command>> {
  const all: [string, Command][] = [];
  for (const name of commands.names) all.push([name, await commands.load(name)]);
  return Object.fromEntries(all.filter(([, command]) => !command.hidden));
}

export function valueCount({ value }: Option): number {
  return value?.split(" ").length ?? 0;
}
