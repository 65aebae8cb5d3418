import { basename, join } from "node:path";
import type { Call } from "../../cli/parse/call.ts";
import { groupBy } from "../../core/model/layer.ts";
import { FileError, WizError, usageError } from "../../support/errors.ts";
import { parseJson } from "../../support/files/json.ts";
import { readText } from "../../support/files/text.ts";
import { listed } from "../../support/text/near.ts";
import { draftOfText, movedTo, type Draft } from "./draft.ts";
import { editInEditor } from "./editor.ts";
import { applyOperations, type Operation } from "./operations.ts";
import { placement } from "./placement.ts";
import { outputFolder, permitOverwriting, writeAndTell } from "./saving.ts";

function operatedOn(call: Call, file: string, operations: readonly Operation[]): Draft {
  const { text } = parseJson(readText(file), file);
  try {
    const warn = (message: string): void => call.reporter.warn(`${file}: ${message}`);
    return draftOfText(applyOperations(text, operations, warn), file);
  } catch (error) {
    if (!(error instanceof WizError) || error.code === "usage") throw error;
    const reason = error instanceof FileError ? `it would not be valid: ${error.reason}` : error.message;
    const hint = [error.hint, "Nothing was changed."].filter(Boolean).join(" ");
    throw new WizError(`cannot edit ${file}: ${reason}`, { code: "invalid-edit", hint });
  }
}

function save(call: Call, drafts: readonly Draft[], folder: string | undefined): void {
  const moved = drafts.map((draft) => (folder ? movedTo(draft, join(folder, basename(draft.file)), folder) : draft));
  const placements = moved.map(placement);
  const elsewhere = placements.filter(({ file }, i) => file !== drafts[i]!.file);
  permitOverwriting(call, elsewhere);
  writeAndTell(call, placements);
}

/** With operations, every file is checked before any is written. */
export async function edit(call: Call, operations: readonly Operation[]): Promise<void> {
  const files = [...new Set(call.words.map((word) => call.inputs.absolute(word)))];
  const folder = outputFolder(call);
  const alike = [...groupBy(files, (file) => basename(file)).values()].find((group) => group.length > 1);
  if (folder && alike) throw usageError(`${listed(alike)} would be one file in ${folder}`, "Edit them one by one.");
  const missing = files.find((file) => !call.inputs.file(file));
  if (missing) {
    const hint = 'wiz edit takes files. "wiz view NAME" shows which file holds a package.';
    throw new WizError(`${missing} does not exist`, { code: "unreadable-file", hint });
  }
  if (operations.length > 0) {
    const drafts = files.map((file, done) => {
      call.reporter.progress("Editing definitions", done, files.length);
      return operatedOn(call, file, operations);
    });
    return save(call, drafts, folder);
  }
  for (const file of files) await editInEditor(call, file, (text) => save(call, [draftOfText(text, file)], folder));
}
