import { chmodSync, statSync } from "node:fs";
import { join } from "node:path";
import { ask, isInteractive } from "../../cli/output/ask.ts";
import type { Call } from "../../cli/parse/call.ts";
import { selectionOf } from "../../cli/parse/selection-options.ts";
import { commandWords, expandWord } from "../../core/environ/command.ts";
import type { Context } from "../../core/environ/compose.ts";
import { contribution } from "../../core/environ/contribution.ts";
import { refersTo, type Value } from "../../core/environ/value.ts";
import { splitWords } from "../../core/environ/words.ts";
import type { Package } from "../../core/model/package.ts";
import type { Resolution } from "../../session/resolution.ts";
import { WizError, usageError } from "../../support/errors.ts";
import { listed } from "../../support/text/near.ts";
import { select } from "../launch/select.ts";
import { checked, draftOfData, labelOf } from "./draft.ts";
import { checkFlattened, flatten } from "./flatten.ts";
import { placement } from "./placement.ts";
import { outputFolder, permitOverwriting, useLine, writeAndTell } from "./saving.ts";
import { wrapperScript, type ScriptFormat } from "./wrapper.ts";

const FIRST_VERSION = "0.1.0";

/** From its option, or else from the user. Whoever gives --identifier is asked nothing. */
function answer<T>(call: Call, option: string, question: string, usual: string, read: (text: string) => T): T {
  const given = call.text(option);
  if (given !== undefined || call.text("identifier") !== undefined) return read(given ?? usual);
  for (;;) {
    const text = ask(`${question}${usual && ` [${usual}]`}:`);
    if (text === undefined && option === "identifier") {
      throw usageError("no identifier is given", "Name the result with --identifier NAME.");
    }
    try {
      return read(text || usual);
    } catch (error) {
      if (!(error instanceof WizError) || text === undefined || !isInteractive()) throw error;
      call.reporter.warn(`${error.message}. ${error.hint ?? ""}`);
    }
  }
}

function askIdentifier(call: Call): string {
  return answer(call, "identifier", "Identifier", "", (identifier) => checked({ identifier }).identifier);
}

/** Whether applying it a second time can change anything. */
function accumulates(owner: Package): boolean {
  return (
    owner.requirements.length > 0 || [...contribution(owner).environ].some(([name, value]) => refersTo(value, name))
  );
}

function tellOfAutoUse(call: Call, { packages }: Resolution): void {
  const again = packages.filter(({ definition }) => definition.autoUse && definition.conditions.length === 0);
  const ids = again.filter(accumulates).map(({ id }) => id);
  if (ids.length === 0) return;
  call.reporter.note(`It holds the auto-use ${listed(ids)}. Beside those, use it with --ignore-implicit.`);
}

function freezeDefinition(call: Call, selection: Resolution, folder: string): void {
  const start = call.session.startOptions("clean");
  const context = call.session.compose(selection.packages, selection.registries, start);
  const flat = flatten(selection.packages, start.overrides ?? {});
  checkFlattened(flat, context, start);
  const identifier = askIdentifier(call);
  const description = answer(call, "description", "Description", `Frozen from ${listed(selection.requests)}`, String);
  const version = answer(
    call,
    "version",
    "Version",
    FIRST_VERSION,
    (text) => checked({ identifier, version: text }).version,
  );
  const draft = draftOfData({ identifier, version, description, ...flat }, folder);
  const placements = [placement(draft)];
  permitOverwriting(call, placements);
  writeAndTell(call, placements);
  tellOfAutoUse(call, selection);
  call.reporter.note(`Try: ${useLine(call, folder, ["--view", labelOf(draft.data)])}`);
}

function commandOf(context: Context, text: string): Value[] {
  const words = splitWords(text);
  if (!words) throw usageError(`the command has a quote that is not closed: ${text}`, "Close it.");
  const [program, ...args] = words;
  return program === undefined
    ? []
    : [...commandWords(context, program), ...args.map((arg) => expandWord(context, arg))];
}

function freezeScript(call: Call, selection: Resolution, folder: string, format: ScriptFormat): void {
  const start = call.session.startOptions("clean");
  // The user and the host are those of the script's caller, so here they only have to be present.
  const context = call.session.compose(selection.packages, selection.registries, {
    ...start,
    caller: { ...start.caller, USER: "", HOME: "", HOSTNAME: "" },
    passthrough: [...(start.passthrough ?? []), "HOSTNAME"],
  });
  const file = join(folder, askIdentifier(call));
  const aliases = context.aliases.size > 0 ? ` (the aliases are ${listed([...context.aliases.keys()])})` : "";
  const command = answer(call, "command", `Command to run, if any${aliases}`, "", (text) => commandOf(context, text));
  const placements = [placement({ file, text: wrapperScript(format, context, command) })];
  permitOverwriting(call, placements);
  writeAndTell(call, placements);
  // Whoever may read it may run it.
  const { mode } = statSync(file);
  chmodSync(file, mode | ((mode & 0o444) >> 2));
}

export async function freeze(call: Call): Promise<void> {
  const format = (call.text("format") ?? "wiz") as "wiz" | ScriptFormat;
  const idle = (format === "wiz" ? ["command"] : ["version", "description"]).find((option) => call.given(option));
  if (idle) {
    const hint = format === "wiz" ? "Add --format bash, for a script." : "Leave it out: only a definition has one.";
    throw usageError(`--${idle} does not apply to the format ${format}`, hint);
  }
  const folder = outputFolder(call) ?? call.inputs.absolute(".");
  const selection = await select(call.session, selectionOf(call));
  if (format === "wiz") freezeDefinition(call, selection, folder);
  else freezeScript(call, selection, folder, format);
}
