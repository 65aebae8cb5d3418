import { asPythonWrites, isRecord } from "../../support/data.ts";
import { FileError } from "../../support/errors.ts";
import { userPath } from "../../support/files/folders.ts";
import { mapRegistryPath } from "./registry-path.ts";

export interface Origin {
  readonly kind: "site" | "user" | "plugin" | "project" | "environment";
  /** A file, or the name of a variable. */
  readonly source: string;
  /** What relative paths start from. */
  readonly folder: string;
  readonly lineOf?: (key: readonly string[]) => number | undefined;
}

export interface Setting {
  readonly key: readonly string[];
  readonly value: unknown;
  readonly origin: Origin;
}

export interface WrittenPath {
  readonly written: string;
  /** Absolute, behind its format if it has one. */
  readonly path?: string;
  /** The variable in it that is unset or empty. Then there is no path. */
  readonly lacks?: string;
}

/** Keys of wiz 3.7 that are not called like their options. */
const SPELLINGS = new Map([["command.depth", "command.registry_depth"]]);

const VARIABLE = /\$\{([A-Za-z_]\w*)\}/g;

function isText(value: unknown): value is string | number {
  return (typeof value === "string" && !value.includes("\0")) || typeof value === "number";
}

/** The values in nested tables, each with its key. A list is one value. */
export function leaves(table: Record<string, unknown>, above: readonly string[] = []): [string[], unknown][] {
  return Object.entries(table).flatMap(([name, value]): [string[], unknown][] =>
    isRecord(value) && above.length < 8 ? leaves(value, [...above, name]) : [[[...above, name], value]],
  );
}

/** Values by dotted key, each from the highest source that sets it. A value's type is checked when it is read. */
export class Settings {
  readonly entries = new Map<string, Setting>();
  /** The nearest project file. */
  project: string | undefined;

  constructor(
    private readonly home: string | undefined,
    private readonly variable: (name: string) => string | undefined,
  ) {}

  apply(table: Record<string, unknown>, origin: Origin): void {
    for (const [key, value] of leaves(table)) {
      // In YAML, a table or list whose entries are all commented out is null. A variable that is null is a mistake.
      if (value !== null || (key[0] === "environ" && key.length > 2)) this.set({ key, value, origin });
    }
  }

  set({ key, value, origin }: Setting): void {
    const dotted = key.join(".");
    const isText = value instanceof Date || dotted.startsWith("environ.initial.");
    this.entries.set(SPELLINGS.get(dotted) ?? dotted, { key, value: isText ? asPythonWrites(value) : value, origin });
  }

  flag(key: string): boolean | undefined {
    return this.read(key, "true or false", (value) => (typeof value === "boolean" ? value : undefined));
  }

  text(key: string): string | undefined {
    return this.read(key, "text in quotes", (value) => (isText(value) ? String(value) : undefined));
  }

  list(key: string): string[] | undefined {
    return this.read(key, 'a list of texts, as in ["a", "b"]', (value) =>
      Array.isArray(value) && value.every(isText) ? value.map(String) : undefined,
    );
  }

  /** Relative to the file that sets it. */
  path(key: string): string | undefined {
    const path = this.text(key);
    return path === undefined ? undefined : this.resolve(key, path);
  }

  /** One path may stand without a list around it. */
  paths(key: string): string[] | undefined {
    return this.writtenPaths(key)?.flatMap(({ path }) => path ?? []);
  }

  /** As `paths`, with each as it is written, and with those that are left out for want of a variable. */
  writtenPaths(key: string): WrittenPath[] | undefined {
    const setting = this.entries.get(key);
    const takesVariables = key === "registry.paths" && ["site", "user"].includes(setting?.origin.kind ?? "");
    const all = isText(setting?.value) ? [this.text(key)!] : this.list(key);
    // As in wiz 3.7, an empty entry names no registry.
    return all
      ?.filter((written) => written !== "" || key !== "registry.paths")
      .map((written) => {
        let lacks: string | undefined;
        const fill = (_: string, name: string): string => this.variable(name) || (lacks ??= name);
        const path = mapRegistryPath(written, (part) =>
          this.resolve(key, takesVariables ? part.replace(VARIABLE, fill) : part),
        );
        return lacks === undefined ? { written, path } : { written, lacks };
      });
  }

  /** The texts in a table. */
  table(key: string): Record<string, string> {
    if (this.entries.has(key)) throw this.fault(key, `"${key}" must be a table`, "Correct that line.");
    const inside = [...this.entries.keys()].filter((other) => other.startsWith(`${key}.`));
    const misnamed = inside.find((other) => !/^[^=\p{Cc}]+$/u.test(other.slice(key.length + 1)));
    if (misnamed) throw this.fault(misnamed, `"${misnamed}" is not a name`, 'A name is not empty, and has no "=".');
    return Object.fromEntries(inside.map((other) => [other.slice(key.length + 1), this.text(other)!]));
  }

  /** An error that names the place where a key is set. */
  fault(key: string, reason: string, hint = '"wiz config" shows each value and its source.'): FileError {
    const setting = this.entries.get(key)!;
    return new FileError(setting.origin.source, setting.origin.lineOf?.(setting.key), reason, hint);
  }

  private resolve(key: string, path: string): string {
    return userPath(path, this.entries.get(key)!.origin.folder, this.home);
  }

  private read<T>(key: string, expected: string, convert: (value: unknown) => T | undefined): T | undefined {
    const setting = this.entries.get(key);
    if (!setting) return undefined;
    const value = convert(setting.value);
    if (value === undefined) throw this.fault(key, `"${key}" must be ${expected}`, "Correct that line.");
    return value;
  }
}
