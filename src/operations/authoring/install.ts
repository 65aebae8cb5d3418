import type { Session } from "../../session/session.ts";
import { readText } from "../../support/files/text.ts";
import { draftOfText } from "./draft.ts";
import { placeInRegistry, untilUndisturbed } from "./placement.ts";
import { outputRegistry, save, type SaveOptions, type Saved } from "./saving.ts";

export function install(session: Session, paths: readonly string[], options: SaveOptions): Saved {
  const files = [...new Set(paths.map((path) => session.inputs.absolute(path)))];
  const drafts = files.map((file, done) => {
    session.reporter.progress?.("Checking definitions", done, files.length);
    return draftOfText(readText(file), file);
  });
  return untilUndisturbed(() => save(session, placeInRegistry(drafts, outputRegistry(session, options)), options));
}
