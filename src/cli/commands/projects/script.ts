import { literal } from "../../../core/environ/value.ts";
import { packageAt, scriptsOf } from "../../../operations/check/ppym-package.ts";
import { launchCode } from "../../../operations/launch/launch-code.ts";
import type { Manifest } from "../../../sources/formats/ppym/manifest.ts";
import { WizError } from "../../../support/errors.ts";
import { didYouMean, nearest } from "../../../support/text/near.ts";
import { posixQuoteIfNeeded } from "../../../support/text/quote.ts";
import { printJson } from "../../output/print.ts";
import { printTable } from "../../output/table.ts";
import type { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";
import { SCRIPT_OPTIONS, selectionOf } from "../../parse/selection-options.ts";
import { handOver } from "../hand-over.ts";

async function list(call: Call, { scripts, file }: Manifest): Promise<number> {
  const quoted = (word: string): string =>
    word.replace(/^(!?)([^]*)/, (_, mark: string, rest: string) => mark + posixQuoteIfNeeded(rest));
  const rows = Array.from(scripts, ([name, words]) => [name, words.map(quoted).join(" ")]);
  if (call.flag("json")) printJson(rows.map(([name, command]) => ({ name, command })));
  else if (rows.length === 0) call.reporter.note(`${file} has no scripts.`);
  else await printTable([{ title: "Script" }, { title: "Command" }], rows);
  return 0;
}

export const command: Command = {
  needs: "plan",
  words: "[NAME] [ARG...]",
  tail: "ARG...",
  summary: "Run a script of a ppym package, or list its scripts",
  details: 'pre-script runs first. Arguments that start with a dash go after "--".',
  examples: [
    ["wiz script build -- --strict", "Run a script with an argument"],
    ["wiz script", "List the scripts"],
  ],
  options: {
    manifest: { value: "FILE", describe: "The package. The default is the nearest package.json" },
    ...SCRIPT_OPTIONS,
    json: { ...JSON_OPTION.json, describe: "Print the list as JSON" },
  },
  async run(call) {
    const manifest = packageAt(call.session, call.text("manifest"));
    const [name, ...args] = call.words;
    if (name === undefined) return list(call, manifest);
    if (!manifest.scripts.has(name)) {
      const hint = didYouMean(nearest(name, manifest.scripts.keys())) ?? '"wiz script" lists those that it has.';
      throw new WizError(`${manifest.file} has no script "${name}"`, { code: "unknown-script", hint });
    }
    const scripts = await scriptsOf(call.session, manifest, selectionOf(call, call.list("with")));
    const program = [...scripts.words(name), ...args].map((word) => literal(word, manifest.name));
    await scripts.announce(name, [...args, ...call.tail]);
    return handOver(call, launchCode(scripts.context, { program }));
  },
};
