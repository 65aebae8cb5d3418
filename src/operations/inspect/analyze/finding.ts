const SEVERITIES = {
  "missing-registry": "error",
  "invalid-file": "error",
  "outdated-seal": "error",
  "duplicate-package": "error",
  "invalid-alias": "error",
  unresolvable: "error",
  "repeated-key": "warning",
  tilde: "warning",
  "overlapping-systems": "warning",
  "duplicate-alias": "warning",
  "unresolvable-variant": "warning",
  "auto-use-conflict": "warning",
  "unmet-condition": "warning",
  "pre-release": "warning",
  "overridden-variable": "warning",
  "unresolved-reference": "warning",
  "missing-install-location": "warning",
  slow: "warning",
} as const;

export type Kind = keyof typeof SEVERITIES;

/** One thing that is wrong in a registry. `--json` prints this. */
export interface Finding {
  readonly severity: "error" | "warning";
  readonly kind: Kind;
  /** Null if no file is at fault, as with a variable from the settings. */
  readonly file: string | null;
  readonly line: number | null;
  readonly message: string;
  /** For a conflict, the lines of its explanation. */
  readonly reasons: readonly string[];
  readonly hint: string | null;
  /** A path whose existence cancels it. That is looked at anew in each analysis, which then drops this key. */
  readonly unless?: string;
}

export interface Place {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
}

export function finding(kind: Kind, { file, line }: Place, message: string, hint?: string): Finding {
  const place = { file: file ?? null, line: line ?? null };
  return { severity: SEVERITIES[kind], kind, ...place, message, reasons: [], hint: hint ?? null };
}

/** Whether the findings about a name are wanted. */
export type NameFilter = (name: string) => boolean;

/** Keeps one object for equal findings. A fault in one package shows in all that require it. */
export class FindingPool {
  private readonly known = new Map<string, Finding>();

  share(findings: readonly Finding[]): Finding[] {
    return findings.map((one) => {
      const key = JSON.stringify(one);
      return this.known.get(key) ?? this.known.set(key, one).get(key)!;
    });
  }
}
