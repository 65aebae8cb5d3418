// What Node and shell/node.sh agree on.

const HELD = "_WIZ_HELD_";

let planDescriptor: number | undefined;
let ownLibraries: string | undefined;

/** Puts back the variables that were kept from Node's start-up, and removes those that were meant for wiz alone. */
export function restoreCallerEnvironment(): void {
  const { env } = process;
  ownLibraries = env.LD_LIBRARY_PATH;
  planDescriptor = env._WIZ_PLAN ? Number(env._WIZ_PLAN) : undefined;
  if (env._WIZ_LENT_LIBRARIES) delete env.LD_LIBRARY_PATH;
  delete env._WIZ_LENT_LIBRARIES;
  delete env._WIZ_PLAN;
  for (const name of Object.keys(env).filter((name) => name.startsWith(HELD))) {
    env[name.slice(HELD.length)] = env[name];
    delete env[name];
  }
}

/** Where bin/wiz waits for a plan. Undefined if it does not. */
export function planChannel(): number | undefined {
  return planDescriptor;
}

/** What lets a wiz inside an environment start this Node again, whatever the packages did to the search paths. */
export function nodeVariables(): Record<string, string> {
  return { _WIZ_NODE: process.execPath, ...(ownLibraries && { _WIZ_NODE_LIBRARIES: ownLibraries }) };
}
