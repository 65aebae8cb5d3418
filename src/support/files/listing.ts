import { accessSync, constants, readdirSync, statSync } from "node:fs";
import { orNothing } from "../errors.ts";
import { byCodePoint } from "../text/order.ts";

/** Sorted. Empty if the folder cannot be read. */
export function namesIn(folder: string): string[] {
  return orNothing(() => readdirSync(folder).sort(byCodePoint)) ?? [];
}

export function isProgram(path: string): boolean {
  return orNothing(() => accessSync(path, constants.X_OK) ?? statSync(path).isFile()) ?? false;
}
