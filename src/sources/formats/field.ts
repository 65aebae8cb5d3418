import { isRecord, type DataPath } from "../../support/data.ts";
import { FileError } from "../../support/errors.ts";
import { repeatedKeys, type JsonDocument } from "../../support/files/json.ts";
import { didYouMean, nearest } from "../../support/text/near.ts";
import type { Warn } from "./format.ts";

const MAX_TEXT_LENGTH = 20_000;

/** Finding a line takes time, and nobody reads more. */
const MAX_WARNINGS = 200;

export function warnOfRepeats(document: JsonDocument, warn: Warn): void {
  for (const { line, reason, hint } of repeatedKeys(document)) warn(`${document.file}:${line}: ${reason}. ${hint}`);
}

/** A value in a manifest. Reading it as a type that it does not have throws an error with its file and line. */
export class Field {
  private constructor(
    private readonly document: JsonDocument,
    private readonly warnings: { readonly warn: Warn | undefined; count: number },
    private readonly path: DataPath,
    readonly value: unknown,
  ) {}

  static root(document: JsonDocument, warn?: Warn): Field {
    if (warn) warnOfRepeats(document, warn);
    return new Field(document, { warn, count: 0 }, [], document.value);
  }

  get label(): string {
    const steps = this.path.map((step, i) => (typeof step === "number" ? `[${step}]` : i > 0 ? `.${step}` : step));
    return steps.length > 0 ? `"${steps.join("")}"` : "the manifest";
  }

  fault(reason: string, hint = "Correct that line."): FileError {
    return new FileError(this.document.file, this.document.lineOf(this.path), reason, hint);
  }

  warn(reason: string): void {
    const count = ++this.warnings.count;
    if (count <= MAX_WARNINGS) this.warnings.warn?.(this.fault(reason).message);
    else if (count === MAX_WARNINGS + 1) this.warnings.warn?.(`${this.document.file}: further warnings are left out`);
  }

  text(): string {
    if (typeof this.value !== "string") throw this.fault(`${this.label} must be text`, "Put it in double quotes.");
    if (this.value.includes("\0")) throw this.fault(`${this.label} holds a NUL character`, "Remove it.");
    if (this.value.length > MAX_TEXT_LENGTH) {
      throw this.fault(`${this.label} is longer than ${MAX_TEXT_LENGTH} characters`, "Shorten it.");
    }
    return this.value;
  }

  flag(): boolean {
    if (typeof this.value !== "boolean") throw this.fault(`${this.label} must be true or false, without quotes`);
    return this.value;
  }

  list(): Field[] {
    if (!Array.isArray(this.value)) throw this.fault(`${this.label} must be a list`, "Put it in [ ].");
    return this.value.map((entry, index) => this.child(index, entry));
  }

  texts(): string[] {
    return this.list().map((entry) => entry.text());
  }

  entries(): [string, Field][] {
    return Object.entries(this.record()).map(([key, entry]) => [key, this.child(key, entry)]);
  }

  get(key: string): Field | undefined {
    const record = this.record();
    return Object.hasOwn(record, key) ? this.child(key, record[key]) : undefined;
  }

  need(key: string, example: string): Field {
    const found = this.get(key);
    if (!found) throw this.fault(`${this.label} needs "${key}"`, `Add it, as in "${key}": ${example}.`);
    return found;
  }

  /** Refuses any other key. */
  only(keys: readonly string[], alsoAllowed?: (key: string) => boolean): this {
    const key = Object.keys(this.record()).find((key) => !keys.includes(key) && !alsoAllowed?.(key));
    if (key === undefined) return this;
    const unknown = this.get(key)!;
    const hint = didYouMean(nearest(key, keys, 1)) ?? `The keys are: ${keys.join(", ")}.`;
    throw unknown.fault(`unknown key ${unknown.label}`, hint);
  }

  private record(): Record<string, unknown> {
    if (!isRecord(this.value)) throw this.fault(`${this.label} must be an object`, 'Write { "key": "value" }.');
    return this.value;
  }

  private child(step: string | number, value: unknown): Field {
    return new Field(this.document, this.warnings, [...this.path, step], value);
  }
}
