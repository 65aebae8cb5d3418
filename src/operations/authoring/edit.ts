import { basename, join } from "node:path";
import { groupBy } from "../../core/model/layer.ts";
import type { Session } from "../../session/session.ts";
import { FileError, WizError, usageError } from "../../support/errors.ts";
import { refuseReadOnly } from "../../support/files/atomic.ts";
import { parseJson } from "../../support/files/json.ts";
import { readText } from "../../support/files/text.ts";
import { listed } from "../../support/text/near.ts";
import { draftOfText, movedTo, type Draft } from "./draft.ts";
import { editInEditor } from "./editor.ts";
import { applyOperations, type Operation } from "./operations.ts";
import { placement, untilUndisturbed } from "./placement.ts";
import { outputFolder, save, type SaveOptions, type Saved } from "./saving.ts";

function operatedOn({ reporter }: Session, file: string, text: string, operations: readonly Operation[]): Draft {
  parseJson(text, file);
  try {
    const warn = (message: string): void => reporter.warn(`${file}: ${message}`);
    return draftOfText(applyOperations(text, operations, warn), file);
  } catch (error) {
    if (!(error instanceof WizError) || error.code === "usage") throw error;
    const reason = error instanceof FileError ? `it would not be valid: ${error.reason}` : error.message;
    const hint = [error.hint, "Nothing was changed."].filter(Boolean).join(" ");
    throw new WizError(`cannot edit ${file}: ${reason}`, { code: "invalid-edit", hint });
  }
}

/** Yields what it saves. With operations, every file is checked before any is written. */
export async function* edit(
  session: Session,
  paths: readonly string[],
  operations: readonly Operation[],
  options: SaveOptions,
): AsyncGenerator<Saved, void, void> {
  const files = [...new Set(paths.map((path) => session.inputs.absolute(path)))];
  const folder = outputFolder(session, options);
  const alike = [...groupBy(files, (file) => basename(file)).values()].find((group) => group.length > 1);
  if (folder && alike) throw usageError(`${listed(alike)} would be one file in ${folder}`, "Edit them one by one.");
  const missing = files.find((file) => !session.inputs.file(file));
  if (missing) {
    const hint = 'wiz edit takes files. "wiz view NAME" shows which file holds a package.';
    throw new WizError(`${missing} does not exist`, { code: "unreadable-file", hint });
  }
  const store = (drafts: readonly Draft[], originals: readonly string[]): Saved => {
    const moved = drafts.map((draft) => (folder ? movedTo(draft, join(folder, basename(draft.file)), folder) : draft));
    const placements = moved.map((draft, i) =>
      placement(draft, draft.file === drafts[i]!.file ? originals[i] : undefined),
    );
    const elsewhere = placements.filter(({ file }, i) => file !== drafts[i]!.file);
    return save(session, placements, options, elsewhere);
  };
  const operate = (): Saved => {
    const originals = files.map((file) => readText(file));
    const drafts = files.map((file, done) => {
      session.reporter.progress?.("Editing definitions", done, files.length);
      return operatedOn(session, file, originals[done]!, operations);
    });
    return store(drafts, originals);
  };
  if (operations.length > 0) return yield untilUndisturbed(operate);
  for (const file of files) {
    if (!folder) refuseReadOnly(file);
    yield editInEditor(session, file, options, (text, original) => store([draftOfText(text, file)], [original]));
  }
}
