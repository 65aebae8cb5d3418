import type { Field } from "../field.ts";
import { Tokens } from "./tokens.ts";

const HINT = 'Write an SPDX expression such as "MIT OR Apache-2.0 WITH LLVM-exception", or null.';

/** Checks the grammar of an SPDX expression. The identifiers are not looked up. */
export function checkLicense(field: Field | undefined): void {
  if (!field || field.value === null) return;
  const tokens = new Tokens(field, /[A-Za-z\d.-]+\+?/, HINT);
  const expression = (): void => {
    do {
      if (tokens.take("(")) tokens.group(expression);
      else {
        tokens.expect(/^(?!(AND|OR|WITH)$)[A-Za-z\d.-]+\+?$/, "a licence");
        if (tokens.take("WITH")) tokens.expect(/^(?!(AND|OR|WITH)$)[A-Za-z\d.-]+$/, "an exception");
      }
    } while (tokens.take("AND", "OR"));
  };
  expression();
  tokens.end();
}
