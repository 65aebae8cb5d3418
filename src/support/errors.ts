export interface ErrorDetails {
  /** A stable word for programs to test, such as `unsolvable` or `invalid-file`. */
  readonly code: string;
  /** The next step for the user. */
  readonly hint?: string | undefined;
  /** The exit status of the command line. The default is 1. */
  readonly status?: number;
}

/** A failure that the user can act on. It is shown without a stack trace. */
export class WizError extends Error {
  override readonly name: string = "WizError";
  readonly code: string;
  readonly hint: string | undefined;
  readonly status: number;

  constructor(message: string, details: ErrorDetails) {
    super(message);
    this.code = details.code;
    this.hint = details.hint;
    this.status = details.status ?? 1;
  }
}

export function usageError(message: string, hint?: string): WizError {
  return new WizError(message, { code: "usage", hint, status: 2 });
}

/** A fault in a file's content. */
export class FileError extends WizError {
  constructor(
    readonly file: string,
    readonly line: number | undefined,
    readonly reason: string,
    hint?: string,
  ) {
    super(`${file}${line === undefined ? "" : `:${line}`}: ${reason}`, { code: "invalid-file", hint });
  }
}

/** For a look at something that may be missing or out of reach, where the cause does not matter. */
export function orNothing<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

export function systemErrorCode(error: unknown): string | undefined {
  const { code, errno } = (error ?? {}) as NodeJS.ErrnoException;
  return errno === undefined ? undefined : code;
}

/** An error's cause in a few words: "permission denied" for a failed system call. */
export function reasonOf(error: unknown): string {
  const message = (error as Partial<Error> | undefined)?.message ?? String(error);
  return /^E[A-Z0-9]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
