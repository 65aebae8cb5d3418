import { posixQuoteIfNeeded } from "../../support/text/quote.ts";
import type { Setup } from "./protocol.ts";

/** The `wiz use` line that launches the same. */
export function equivalentLine({ options, tail }: Setup, requests: readonly string[], alias?: string): string {
  const command = alias === undefined ? tail : [alias];
  const words = [...requests, ...options, ...(command.length > 0 ? ["--", ...command] : [])];
  return ["wiz use", ...words.map(posixQuoteIfNeeded)].join(" ");
}
