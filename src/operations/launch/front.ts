// What Node and the sh front (bin/wiz and shell/node.sh) agree on.

const HELD = "_WIZ_HELD_";

/** Where bin/wiz will look for a plan the next time that it gets this command line. */
export interface PlanSlot {
  readonly key: string;
  /** How many of the command line's words the key holds. */
  readonly words: number;
  readonly file: string;
  /** The nearest folder with a `.wiz` or a project file. Empty if there is none below the root. */
  readonly anchor: string;
}

let planDescriptor: number | undefined;
let slot: PlanSlot | undefined;
let ownLibraries: string | undefined;

/** Puts back the variables that were kept from Node's start-up, and removes those that were meant for wiz alone. */
export function restoreCallerEnvironment(): void {
  const { env } = process;
  ownLibraries = env.LD_LIBRARY_PATH;
  planDescriptor = env._WIZ_PLAN ? Number(env._WIZ_PLAN) : undefined;
  if (env._WIZ_PLAN_KEY) {
    const { _WIZ_PLAN_KEY: key, _WIZ_PLAN_FILE: file = "", _WIZ_PLAN_ANCHOR: anchor = "" } = env;
    slot = { key, words: Number(env._WIZ_PLAN_WORDS), file, anchor };
  }
  if (env._WIZ_LENT_LIBRARIES) delete env.LD_LIBRARY_PATH;
  for (const name of ["LENT_LIBRARIES", "PLAN", "PLAN_KEY", "PLAN_WORDS", "PLAN_FILE", "PLAN_ANCHOR"])
    delete env[`_WIZ_${name}`];
  for (const name of Object.keys(env).filter((name) => name.startsWith(HELD))) {
    env[name.slice(HELD.length)] = env[name];
    delete env[name];
  }
}

/** Where bin/wiz waits for a plan. Undefined if it does not. */
export function planChannel(): number | undefined {
  return planDescriptor;
}

export function planSlot(): PlanSlot | undefined {
  return slot;
}

/** How many words of the command line stand before the program's. */
export function wordsBefore(tail: readonly string[]): number {
  return process.argv.length - 2 - tail.length;
}

/** Whether every command line with this key has the same words for wiz, and the program's start at the same place. */
export function keyDecides({ words }: PlanSlot, tail: readonly string[]): boolean {
  const before = wordsBefore(tail);
  const last = process.argv[before + 1] ?? "";
  // After an option, the next word could be another one, unless the key holds that word too.
  return words === before + 1 || (words === before && (tail.length === 0 || last === "--" || !last.startsWith("-")));
}

/** What lets a wiz inside an environment start this Node again, whatever the packages did to the search paths. */
export function nodeVariables(): Record<string, string> {
  return { _WIZ_NODE: process.execPath, ...(ownLibraries && { _WIZ_NODE_LIBRARIES: ownLibraries }) };
}
