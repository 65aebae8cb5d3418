import { chmodSync, statSync } from "node:fs";
import { join } from "node:path";
import { commandWords, expandWord } from "../../core/environ/command.ts";
import type { Context } from "../../core/environ/compose.ts";
import { contribution } from "../../core/environ/contribution.ts";
import { scriptOf } from "../../core/environ/script.ts";
import { refersTo, type Value } from "../../core/environ/value.ts";
import { splitWords } from "../../core/environ/words.ts";
import type { Package } from "../../core/model/package.ts";
import type { Resolution } from "../../session/resolution.ts";
import type { Selection } from "../../session/selection.ts";
import type { Session } from "../../session/session.ts";
import { WizError, usageError } from "../../support/errors.ts";
import { listed } from "../../support/text/near.ts";
import { select } from "../launch/select.ts";
import { checked, draftOfData, labelOf } from "./draft.ts";
import { checkFlattened, flatten } from "./flatten.ts";
import { placement } from "./placement.ts";
import { outputFolder, save, type Created, type SaveOptions, type Saved } from "./saving.ts";
import { wrapperScript, type ScriptFormat } from "./wrapper.ts";

const FIRST_VERSION = "0.1.0";

export interface FreezeOptions extends SaveOptions {
  readonly selection: Selection;
  /** Gets one of the values that describe the result, and gives what `read` makes of it. */
  readonly answer: <T>(name: string, question: string, usual: string, read: (text: string) => T) => T;
}

export interface Frozen extends Created {
  /** The auto-use packages in it that a request would apply once more. */
  readonly repeated: readonly string[];
}

function askIdentifier({ answer }: FreezeOptions): string {
  return answer("identifier", "Identifier", "", (identifier) => checked({ identifier }).identifier);
}

/** Whether applying it a second time can change anything. */
function accumulates(owner: Package): boolean {
  return (
    owner.requirements.length > 0 || [...contribution(owner).environ].some(([name, value]) => refersTo(value, name))
  );
}

/** What a script gives depends on who runs it, and where, so no file can stand in for one. */
async function selectStated(session: Session, options: FreezeOptions): Promise<Resolution> {
  const resolution = await select(session, options.selection);
  const scripted = resolution.packages.find(scriptOf);
  if (!scripted) return resolution;
  const message = `cannot freeze ${scripted.id}: the environment of a ${scriptOf(scripted)!.format} package comes from code`;
  throw new WizError(message, { code: "not-freezable", hint: 'Keep its version with "wiz lock".' });
}

export async function freezeDefinition(session: Session, options: FreezeOptions): Promise<Frozen> {
  const folder = outputFolder(session, options) ?? session.inputs.absolute(".");
  const { packages, registries, requests } = await selectStated(session, options);
  const start = session.startOptions("clean");
  const context = session.compose(packages, registries, start);
  const flat = flatten(packages, start.overrides ?? {});
  checkFlattened(flat, context, start);
  const identifier = askIdentifier(options);
  const { answer } = options;
  const description = answer("description", "Description", `Frozen from ${listed(requests)}`, String);
  const version = answer("version", "Version", FIRST_VERSION, (text) => checked({ identifier, version: text }).version);
  const draft = draftOfData({ identifier, version, description, ...flat }, folder);
  const placements = save(session, [placement(draft)], options);
  const always = packages.filter(({ definition }) => definition.autoUse && definition.conditions.length === 0);
  const repeated = always.filter(accumulates).map(({ id }) => id);
  return { placements, registry: folder, request: labelOf(draft.data), repeated };
}

function commandOf(context: Context, text: string): Value[] {
  const words = splitWords(text);
  if (!words) throw usageError(`the command has a quote that is not closed: ${text}`, "Close it.");
  return words.flatMap((word, i) => (i === 0 ? commandWords(context, word) : [expandWord(context, word)]));
}

export async function freezeScript(session: Session, shell: ScriptFormat, options: FreezeOptions): Promise<Saved> {
  const folder = outputFolder(session, options) ?? session.inputs.absolute(".");
  const { packages, registries } = await selectStated(session, options);
  const start = session.startOptions("clean");
  // The user and the host are those of the script's caller, so here they only have to be present.
  const context = session.compose(packages, registries, {
    ...start,
    caller: { ...start.caller, USER: "", HOME: "", HOSTNAME: "" },
    passthrough: [...(start.passthrough ?? []), "HOSTNAME"],
  });
  const file = join(folder, askIdentifier(options));
  const aliases = context.aliases.size > 0 ? ` (the aliases are ${listed([...context.aliases.keys()])})` : "";
  const command = options.answer("command", `Command to run, if any${aliases}`, "", (text) => commandOf(context, text));
  const placements = save(session, [placement({ file, text: wrapperScript(shell, context, command) })], options);
  // Whoever may read it may run it.
  const { mode } = statSync(file);
  chmodSync(file, mode | ((mode & 0o444) >> 2));
  return placements;
}
