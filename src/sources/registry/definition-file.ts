import type { DefinitionData } from "../../core/model/definition.ts";
import { validateDefinition } from "../../core/model/validate.ts";
import { parseJson, validated } from "../../support/files/json.ts";
import { readText } from "../../support/files/text.ts";
import { remarksOnText, type Remark } from "./remarks.ts";

/** Throws a `FileError` with the line of the first fault. */
export function parseDefinition(text: string, file: string): DefinitionData {
  return examineDefinition(text, file).data;
}

/** The same, with what its author should be told. */
export function examineDefinition(text: string, file: string): { data: DefinitionData; remarks: Remark[] } {
  const document = parseJson(text, file, { numbersAsText: true });
  const data = validated(document, validateDefinition);
  return { data, remarks: remarksOnText(document, data) };
}

export function readDefinition(file: string): DefinitionData {
  return parseDefinition(readText(file), file);
}
