import { DataError, isRecord, type DataPath } from "../data.ts";
import { didYouMean, nearest } from "../text/near.ts";

/** One object in a JSON file that wiz wrote. Each reader throws a `DataError` for a value of the wrong kind. */
export class StoredObject {
  private readonly fields: Record<string, unknown>;

  constructor(
    value: unknown,
    /** The next step after any fault. */
    private readonly hint: string,
    private readonly path: DataPath = [],
  ) {
    if (!isRecord(value)) throw this.fault([], "must be an object");
    this.fields = value;
  }

  /** Call it first, since a newer format may have any keys. */
  ofVersion(key: string, known: number, what: string): this {
    const version = this.fields[key];
    if (typeof version !== "number" || !Number.isInteger(version) || version < 1) {
      throw new DataError([key], `this is not ${what}: it has no "${key}" number`, this.hint);
    }
    if (version <= known) return this;
    throw new DataError([key], `it has format ${version}, and this wiz reads format ${known}`, "Use a newer wiz.");
  }

  withKeys(...keys: string[]): this {
    const unknown = this.keys().find((key) => !keys.includes(key));
    if (unknown === undefined) return this;
    const hint = didYouMean(nearest(unknown, keys, 1)) ?? this.hint;
    throw new DataError([...this.path, unknown], `unknown key "${unknown}"`, hint);
  }

  keys(): string[] {
    return Object.keys(this.fields);
  }

  has(key: string): boolean {
    return Object.hasOwn(this.fields, key);
  }

  text(key: string, pattern?: RegExp): string {
    const text = this.asText(this.get(key), [key]);
    if (pattern?.test(text) === false) throw this.fault([key], `cannot be "${text}"`);
    return text;
  }

  optionalText(key: string, pattern?: RegExp): string | undefined {
    return this.has(key) ? this.text(key, pattern) : undefined;
  }

  flag(key: string): boolean {
    const value = this.has(key) && this.get(key);
    if (typeof value !== "boolean") throw this.fault([key], "must be true or false");
    return value;
  }

  /** The item of a list whose position the key holds. */
  itemOf<T>(key: string, items: readonly T[]): T {
    const position = this.get(key);
    const item = typeof position === "number" ? items[position] : undefined;
    if (item === undefined) throw this.fault([key], `must be a whole number below ${items.length}`);
    return item;
  }

  texts(key: string): string[] {
    return this.list(key).map((item, i) => this.asText(item, [key, i]));
  }

  object(key: string): StoredObject {
    return new StoredObject(this.get(key), this.hint, [...this.path, key]);
  }

  objects(key: string): StoredObject[] {
    return this.list(key).map((item, i) => new StoredObject(item, this.hint, [...this.path, key, i]));
  }

  /** A list of texts and objects. */
  items(key: string): (string | StoredObject)[] {
    return this.list(key).map((item, i) => this.asItem(item, [key, i]));
  }

  /** Texts by the names of variables or aliases. Empty if the key is absent. */
  table(key: string): Record<string, string> {
    return this.named(key, (table, name) => table.text(name));
  }

  /** The same, where a value may also be an object. */
  tableOf<T>(key: string, read: (item: string | StoredObject) => T): Record<string, T> {
    return this.named(key, (table, name) => read(table.asItem(table.get(name), [name])));
  }

  fault(below: DataPath, reason: string): DataError {
    const path = [...this.path, ...below];
    const key = path.findLast((step) => typeof step === "string");
    const subject = key === undefined ? "the content" : `${key === path.at(-1) ? "" : "an entry of "}"${key}"`;
    return new DataError(path, `${subject} ${reason}`, this.hint);
  }

  private get(key: string): unknown {
    if (!this.has(key)) throw this.fault([key], "is missing");
    return this.fields[key];
  }

  private list(key: string): unknown[] {
    const value = this.get(key);
    if (!Array.isArray(value)) throw this.fault([key], "must be a list");
    return value;
  }

  private named<T>(key: string, read: (table: StoredObject, name: string) => T): Record<string, T> {
    if (!this.has(key)) return {};
    const table = this.object(key);
    const names = table.keys();
    const bad = names.find((name) => !/^[^=\p{Cc}]+$/u.test(name));
    if (bad !== undefined) throw table.fault([bad], "cannot be a name");
    return Object.fromEntries(names.map((name) => [name, read(table, name)]));
  }

  private asItem(value: unknown, below: DataPath): string | StoredObject {
    return isRecord(value) ? new StoredObject(value, this.hint, [...this.path, ...below]) : this.asText(value, below);
  }

  private asText(value: unknown, below: DataPath): string {
    if (typeof value !== "string") throw this.fault(below, "must be text");
    if (value.includes("\0")) throw this.fault(below, "holds a NUL character");
    return value;
  }
}
