import type { DefinitionData } from "../../core/model/definition.ts";
import { validateDefinition } from "../../core/model/validate.ts";
import { parseJson, validated } from "../../support/files/json.ts";
import { readText } from "../../support/files/text.ts";

/** Throws a `FileError` with the line of the first fault. */
export function parseDefinition(text: string, file: string): DefinitionData {
  return validated(parseJson(text, file, { numbersAsText: true }), validateDefinition);
}

export function readDefinition(file: string): DefinitionData {
  return parseDefinition(readText(file), file);
}
