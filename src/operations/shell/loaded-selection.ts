import { pack, unpack } from "../environ/context-variable.ts";
import { promptMark } from "./exports.ts";

export const ASKED_VARIABLE = "_WIZ_ASKED";

/** What an interactive environment was made from, so that `wiz activate --add` can extend it. */
export interface Asked {
  /** To name it by. */
  readonly requests: readonly string[];
  /** With the options, the command line that asks for it again. */
  readonly words: readonly string[];
  /** Options by long name, with absolute paths. */
  readonly options: readonly (readonly [string, readonly string[]])[];
  /** The lock whose versions it has. */
  readonly lock?: string | undefined;
}

export function askedVariables(asked: Asked): Record<string, string> {
  return { [ASKED_VARIABLE]: pack({ format: 1, ...asked }), WIZ_PROMPT: promptMark(asked.requests) };
}

export function decodeAsked(text: string | undefined): Asked | undefined {
  const data = unpack(text ?? "") as (Asked & { format: unknown }) | undefined;
  return data?.format === 1 ? data : undefined;
}
