import { relative } from "node:path";
import { parseRequest } from "../../../core/model/request.ts";
import { planChannel } from "../../../operations/launch/front.ts";
import { select } from "../../../operations/launch/select.ts";
import { findProjectLock } from "../../../session/selection.ts";
import { WizError, orNothing, usageError } from "../../../support/errors.ts";
import { printableLine } from "../../../support/text/printable.ts";
import { showPicker } from "../../../tui/open.ts";
import { equivalentLine } from "../../../tui/state/command-line.ts";
import type { Setup, WorkerSetup } from "../../../tui/state/protocol.ts";
import { hasTerminal } from "../../../tui/terminal.ts";
import { print, write } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import { GLOBAL_OPTIONS } from "../../parse/global-options.ts";
import { selectionOf } from "../../parse/selection-options.ts";
import { launch } from "./launching.ts";

/** As if ended by Ctrl-C. */
const CANCELLED_STATUS = 130;

export interface PickerOptions {
  /** Already typed. */
  readonly filter?: string;
  /** Already selected. */
  readonly requests?: readonly string[];
  /** Enter prints the requests. */
  readonly prints?: boolean;
}

/** The options that were given, and that `wiz use` would need in order to do the same. */
function sharedOptions({ line }: Call): string[] {
  return [...line.options].flatMap(([name, values]) => {
    const option = GLOBAL_OPTIONS[name];
    if (!option) return ["pure", "inherit", "expand"].includes(name) ? [`--${name}`] : [];
    const spelling = option.short ? `-${option.short}` : `--${name}`;
    return option.value ? values.flatMap((value) => [spelling, value]) : [spelling];
  });
}

function modeOf(call: Call): WorkerSetup["mode"] {
  const modes = ["inherit", "pure"] as const;
  return modes.find((mode) => call.line.command.options?.[mode] && call.flag(mode)) ?? "clean";
}

/** If Node dies while it has the terminal, shell/picker.sh finds this comment last in the plan, and puts it back. */
function noteTerminal(taken: boolean): void {
  const channel = planChannel();
  if (channel !== undefined) write(channel, taken ? "# terminal taken\n" : "# terminal returned\n");
}

async function save(call: Call, file: string, requests: readonly string[]): Promise<void> {
  try {
    await (await import("../../../tui/save-use.ts")).saveUseList(file, requests);
  } catch (error) {
    call.reporter.note(`The selection is ${JSON.stringify(requests)}.`);
    throw error;
  }
  const next = findProjectLock(call.session)
    ? 'Run "wiz lock" to bring the lock up to date.'
    : 'Launch it with "wiz use".';
  call.reporter.note(`Saved the use list in ${file}. ${next}`);
  const options = sharedOptions(call);
  if (options.length > 0) call.reporter.note(`The list holds no options, so give these again: ${options.join(" ")}`);
}

function printRequests({ reporter }: Call, requests: readonly string[]): void {
  for (const request of requests) {
    if (/\s/.test(request)) reporter.warn(`the variant in "${request}" has a space, at which $(...) splits it`);
    print(printableLine(request));
  }
}

/** Opens the picker, and does what is chosen there. Returns the exit status. */
export async function openPicker(call: Call, { filter = "", requests = [], prints }: PickerOptions): Promise<number> {
  call.inputs.unprovable = "the packages are picked on the terminal";
  for (const request of requests)
    if (!orNothing(() => parseRequest(request))) (await call.session.catalog()).request(request);
  if (prints && call.tail.length > 0) throw usageError("--print runs no command", 'Leave out --print, or the "--".');
  if (!hasTerminal()) {
    const hint = 'Find packages with "wiz search FILTER", and launch them with "wiz use REQUEST...".';
    throw new WizError("the picker needs a terminal that it can draw on", { code: "no-terminal", hint, status: 2 });
  }
  const { settings, inputs, session, tail, importBundle } = call;
  const file = settings.project ?? inputs.absolute("wiz.toml");
  const setup: Setup = {
    filter,
    enter: prints ? "print" : tail.length > 0 ? "run" : "menu",
    options: sharedOptions(call),
    tail,
    project: { file: relative(inputs.folder ?? "/", file), use: settings.list("use") ?? [] },
  };
  const work = { options: session.options, mode: modeOf(call), requests };
  const outcome = await showPicker({ setup, work, importBundle, onTerminalTaken: noteTerminal });

  if (outcome.kind === "cancel") return CANCELLED_STATUS;
  if (outcome.kind === "launch") {
    call.reporter.note(`$ ${equivalentLine(setup, outcome.requests, outcome.alias)}`);
    return launch(call, await select(session, selectionOf(call, outcome.requests)), outcome.alias);
  }
  if (outcome.kind === "save") await save(call, file, outcome.requests);
  else printRequests(call, outcome.requests);
  return 0;
}
