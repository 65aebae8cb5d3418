import type { Finding } from "../../sources/formats/format.ts";
import type { WizError } from "../../support/errors.ts";

/** What came of checking one manifest. */
export interface Report {
  readonly file: string;
  /** Undefined if it could not be told. */
  readonly format: string | undefined;
  readonly valid: boolean;
  readonly error: WizError | undefined;
  readonly warnings: readonly string[];
  /** Undefined if the dependencies were not looked at. */
  readonly findings: readonly Finding[] | undefined;
}

export function fails({ required, state }: Finding): boolean {
  return required && state !== "met";
}

export function passes({ error, findings }: Report): boolean {
  return !error && !findings?.some(fails);
}
