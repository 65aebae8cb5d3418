import { dirname, join, relative, resolve } from "node:path";
import type { DefinitionData } from "../../core/model/definition.ts";
import { qualify } from "../../core/model/request.ts";
import { validateDefinition } from "../../core/model/validate.ts";
import { parseDefinition } from "../../sources/registry/definition-file.ts";
import { definitionFileName } from "../../sources/registry/file-name.ts";
import { DataError } from "../../support/data.ts";
import { FileError, WizError } from "../../support/errors.ts";
import { isInside } from "../../support/files/folders.ts";
import { MAX_FILE_BYTES } from "../../support/files/text.ts";
import { setValue } from "./json-text.ts";
import { pathOf } from "./operations.ts";

/** A valid definition that is yet to be written. */
export interface Draft {
  readonly text: string;
  readonly data: DefinitionData;
  /** Its relative paths start in this file's folder. */
  readonly file: string;
}

export function draftOfText(text: string, file: string): Draft {
  if (Buffer.byteLength(text) > MAX_FILE_BYTES) {
    throw new FileError(file, undefined, `it would be larger than ${MAX_FILE_BYTES / 1024 / 1024} MiB`, "Split it.");
  }
  return { text, data: parseDefinition(text, file), file };
}

function isEmpty(value: unknown): boolean {
  if (value === undefined || value === null || value === false) return true;
  return typeof value === "object" && Object.keys(value).length === 0;
}

/** Checks values that came from the command line. */
export function checked(data: DefinitionData): DefinitionData {
  try {
    return validateDefinition(Object.fromEntries(Object.entries(data).filter(([, value]) => !isEmpty(value))));
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    throw new WizError(error.message, { code: "invalid-definition", hint: error.hint, status: 2 });
  }
}

/** Keys that hold nothing are left out. */
export function draftOfData(data: DefinitionData, folder: string): Draft {
  const valid = checked(data);
  return draftOfText(`${JSON.stringify(valid, null, 2)}\n`, join(folder, definitionFileName(valid)));
}

export function labelOf({ namespace, identifier, version }: DefinitionData): string {
  return qualify(namespace, identifier) + (version === undefined ? "" : `==${version}`);
}

/** Definitions have no way to escape a `$`. */
export function spellable(path: string): string {
  const reference = /\$\{\w+\}|\$\w+/.exec(path)?.[0];
  if (reference === undefined) return path;
  throw new WizError(`a definition cannot name ${path}, because ${reference} would be read as a variable`, {
    code: "unspellable-path",
    hint: "Rename the folder, or reach it through a symbolic link.",
  });
}

/**
 * The draft for another place, with its relative paths still leading where they did. They stay relative if they lead
 * into `root`, which may then be moved as a whole.
 */
export function movedTo(draft: Draft, file: string, root: string): Draft {
  const [from, to] = [dirname(draft.file), dirname(file)];
  const data = draft.data as DefinitionData & { $schema?: string };
  const paths = [
    ...(["$schema", "install-root", "install-location"] as const).map((key) => [key, data[key]] as const),
    ...(data.variants ?? []).map((part, i) => [`variants.${i}.install-location`, part["install-location"]] as const),
  ];
  let { text } = draft;
  for (const [key, path = ""] of from === to ? [] : paths) {
    const [, climb, rest = ""] = /^((?:\.\.?(?:\/+|$))+)([^]*)$/.exec(path) ?? [];
    if (climb === undefined) continue;
    const target = resolve(from, climb, rest);
    const isWithin = isInside(target, root);
    // The variables in `rest` are meant as such.
    spellable(isWithin ? relative(to, resolve(from, climb)) : resolve(from, climb));
    const moved = isWithin ? relative(to, target) || "." : target;
    text = setValue(text, pathOf(text, key), /^(\/|\.\.?(\/|$))/.test(moved) ? moved : `./${moved}`);
  }
  return draftOfText(text, file);
}
