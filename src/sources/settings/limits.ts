// A project file is parsed before anyone has trusted it, so all that it can cost is bounded here.
import { isRecord } from "../../support/data.ts";
import { FileError } from "../../support/errors.ts";
import { MAX_DEPTH } from "../../support/files/json.ts";

export const MAX_SETTINGS_BYTES = 1024 * 1024;
const MAX_KEYS = 10_000;
const MAX_KEY_LENGTH = 1000;
const MAX_EXPANDED_SIZE = 4 * MAX_SETTINGS_BYTES;
const MAX_ALIASED_SIZE = 16 * MAX_SETTINGS_BYTES;
const MAX_TOML_TABLES = 5 * MAX_KEYS;
const HINT = "Make it smaller, or move it away.";

/** The parser copies what an alias names into each merge or key, which is at most the whole file. */
export function limitYamlAliases(text: string, file: string): void {
  const aliases = text.includes("&") ? (text.match(/(?<![\w.=])\*[^\s"']/g)?.length ?? 0) : 0;
  if (aliases * text.length <= MAX_ALIASED_SIZE) return;
  throw new FileError(file, undefined, `it has too many aliases for its size (${aliases})`, HINT);
}

/** The parser may make a table or a list for each of these signs, before any other limit can apply. */
export function limitTomlTables(text: string, file: string): void {
  if (text.length - text.replace(/[.[{]+/g, "").length <= MAX_TOML_TABLES) return;
  throw new FileError(file, undefined, `it has more than ${MAX_TOML_TABLES} dots and opening brackets`, HINT);
}

/** Stops at the first excess, since YAML's anchors can multiply a small file many times over. */
export function limitSettings(table: unknown, file: string): void {
  let [size, keys] = [0, 0];
  const refuse = (reason: string): FileError => new FileError(file, undefined, reason, HINT);
  const visit = (value: unknown, depth: number, keyLength: number, inList: boolean): void => {
    size += 8 + (typeof value === "string" ? value.length : 0);
    if (size > MAX_EXPANDED_SIZE) throw refuse("its values, with their nested anchors written out, exceed 4 MiB");
    if (depth > MAX_DEPTH) throw refuse(`it nests more than ${MAX_DEPTH} deep`);
    if (keyLength > MAX_KEY_LENGTH) throw refuse(`a key has more than ${MAX_KEY_LENGTH} characters`);
    if (!inList && !isRecord(value) && ++keys > MAX_KEYS) throw refuse(`it has more than ${MAX_KEYS} settings`);
    if (Array.isArray(value)) for (const entry of value) visit(entry, depth + 1, keyLength, true);
    else if (isRecord(value)) {
      for (const name in value) {
        size += name.length;
        visit(value[name], depth + 1, keyLength + name.length + 1, inList);
      }
    }
  };
  visit(table, 0, -1, false);
}
