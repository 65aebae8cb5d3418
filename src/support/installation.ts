import { join } from "node:path";

// Both are filled in by scripts/build.mjs.
declare const WIZ_VERSION: string;
declare const WIZ_BUILD: string;

export const VERSION: string = WIZ_VERSION;

/** Differs between any two builds, so that nothing cached by one is read by another. */
export const BUILD: string = WIZ_BUILD;

/** A path inside the installed package. Every bundle lies one folder below its root. */
export function installedPath(...parts: string[]): string {
  return join(import.meta.filename, "../..", ...parts);
}

/** Loads a dependency or a plugin at the point of use, where the caller cannot wait for an `import()`. */
export function requireLate(name: string): unknown {
  return process.getBuiltinModule("node:module").createRequire(import.meta.filename)(name);
}
