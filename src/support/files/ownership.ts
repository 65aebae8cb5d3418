import { dirname } from "node:path";
import type { Inputs } from "./inputs.ts";

const WRITABLE_BY_ALL = 0o002n;

/** Why something that was found above the working folder may have been put there by somebody else. */
export function distrust(path: string, inputs: Inputs): string | undefined {
  const own = inputs.owner(path);
  const around = inputs.owner(dirname(path));
  if (!own || !around) return undefined;
  if (own.mode & WRITABLE_BY_ALL) return `anyone may write to it. To use it, run: chmod o-w ${path}`;
  const foreign = own.uid !== 0n && Number(own.uid) !== process.getuid?.();
  if (foreign && around.mode & WRITABLE_BY_ALL) {
    return "it belongs to another user, in a folder that anyone may write to. Move it, or work elsewhere.";
  }
  return undefined;
}
