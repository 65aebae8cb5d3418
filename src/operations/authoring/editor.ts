import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import type { Session } from "../../session/session.ts";
import { parseDefinition } from "../../sources/registry/definition-file.ts";
import { FileError, WizError, orNothing } from "../../support/errors.ts";
import { readText } from "../../support/files/text.ts";
import { endingOf, runProgram } from "../../support/programs/run.ts";
import { changedMeanwhile } from "./placement.ts";
import type { SaveOptions } from "./saving.ts";

async function runEditor({ inputs }: Session, file: string): Promise<void> {
  const editor = inputs.variable("VISUAL") || inputs.variable("EDITOR") || "vi";
  // Ctrl-C is the editor's to act on. As everywhere, the variable holds shell code, such as "code --wait".
  const ignore = (): void => {};
  process.on("SIGINT", ignore);
  const script = `trap : INT; ${editor} "$@"`;
  const outcome = await runProgram("/bin/sh", ["-c", script, "sh", file], { options: { stdio: "inherit" } });
  process.off("SIGINT", ignore);
  if (outcome.exitCode === 0) return;
  const fault = outcome.exitCode === 127 ? "was not found" : `ended with ${endingOf(outcome)}`;
  const hint = outcome.exitCode === 127 ? "Name another in VISUAL or EDITOR." : undefined;
  throw new WizError(`the editor "${editor}" ${fault}`, { code: "editor-failed", hint });
}

async function editUntilValid(session: Session, copy: string, { confirm }: SaveOptions): Promise<string> {
  for (;;) {
    await runEditor(session, copy);
    try {
      const text = readText(copy);
      parseDefinition(text, copy);
      return text;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      if (!confirm(`${error.message}. ${error.hint ?? ""}\nEdit it again?`, true)) throw error;
    }
  }
}

/** Opens a copy, so that no launch reads a half-made edit. If anything fails, the copy stays. */
export async function editInEditor<T>(
  session: Session,
  file: string,
  options: SaveOptions,
  save: (text: string, original: string) => T,
): Promise<T> {
  const original = readText(file);
  const copy = join(mkdtempSync(join(tmpdir(), "wiz-edit-")), basename(file));
  writeFileSync(copy, original);
  const discard = (): void => rmSync(dirname(copy), { recursive: true, force: true });
  try {
    const text = await editUntilValid(session, copy, options);
    if (readText(file) !== original) throw changedMeanwhile(file);
    const saved = save(text, original);
    discard();
    return saved;
  } catch (error) {
    if (!(error instanceof WizError)) throw error;
    if (orNothing(() => readText(copy)) === original) {
      discard();
      throw error instanceof FileError ? new FileError(file, error.line, error.reason, error.hint) : error;
    }
    const hint = [error.hint, `Your edit was not saved. What you typed is kept in ${copy}`].filter(Boolean).join("\n");
    throw new WizError(error.message, { code: error.code, hint });
  }
}
