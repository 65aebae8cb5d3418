import { keepPlan } from "../operations/launch/plan.ts";
import { Cache } from "../support/cache/folder.ts";
import { Inputs } from "../support/files/inputs.ts";
import { posixQuote } from "../support/text/quote.ts";
import { COMMANDS } from "./commands/load.ts";
import { STDERR, STDOUT, terminalWidth, write } from "./output/print.ts";
import { commandHelp, mainHelp, optionsHelp } from "./parse/help.ts";
import type { Intent } from "./parse/parse.ts";

const MAX_WIDTH = 110;

type HelpIntent = Extract<Intent, { kind: "help" | "options" }>;

async function helpText(intent: HelpIntent, width: number): Promise<string> {
  if (intent.kind === "options") return optionsHelp(width);
  return intent.command ? commandHelp(intent.path, intent.command, width) : mainHelp(COMMANDS, width);
}

/** The plan returns to Node unless the text would have the same width. */
function keepHelp(text: string, width: number): void {
  const cache = Cache.open(process.env);
  const code = [
    `_wiz_width=${MAX_WIDTH}`,
    "[ ! -t 1 ] || { _wiz_width=$(command -p stty size <&9); } 9>&1 2>/dev/null || return",
    `[ "\${_wiz_width#* }" ${width === MAX_WIDTH ? "-ge" : "-eq"} ${width} ] || return`,
    `printf %s ${posixQuote(text)}`,
    "exit",
  ];
  if (cache instanceof Cache) keepPlan(cache, new Inputs(), [], code.join("\n"), []);
}

/** Returns the exit status. Help that nobody asked for tells of wrong usage. */
export async function showHelp(intent: HelpIntent, argv: readonly string[]): Promise<number> {
  const stream = intent.kind === "options" || intent.asked ? STDOUT : STDERR;
  const width = Math.min(terminalWidth(stream) ?? MAX_WIDTH, MAX_WIDTH);
  const text = await helpText(intent, width);
  if (stream === STDOUT && !argv.includes("--no-cache")) keepHelp(text, width);
  write(stream, text);
  return stream === STDOUT ? 0 : 2;
}
