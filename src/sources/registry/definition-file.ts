import { parseJson, validated } from "../files/json.ts";
import { readText } from "../files/text.ts";
import type { DefinitionData } from "../model/definition.ts";
import { validateDefinition } from "../model/validate.ts";

/** Throws a `FileError` with the line of the first fault. */
export function parseDefinition(text: string, file: string): DefinitionData {
  return validated(parseJson(text, file, { numbersAsText: true }), validateDefinition);
}

export function readDefinition(file: string): DefinitionData {
  return parseDefinition(readText(file), file);
}
