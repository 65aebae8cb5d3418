import type { Call } from "../../cli/parse/call.ts";
import { readText } from "../../support/files/text.ts";
import { draftOfText } from "./draft.ts";
import { placeInRegistry } from "./placement.ts";
import { outputRegistry, permitOverwriting, writeAndTell } from "./saving.ts";

export function install(call: Call): void {
  const files = [...new Set(call.words.map((word) => call.inputs.absolute(word)))];
  const drafts = files.map((file, done) => {
    call.reporter.progress("Checking definitions", done, files.length);
    return draftOfText(readText(file), file);
  });
  const placements = placeInRegistry(drafts, outputRegistry(call));
  permitOverwriting(call, placements);
  writeAndTell(call, placements);
}
