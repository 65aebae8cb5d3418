import { literal } from "../../environ/value.ts";
import { WizError } from "../../errors.ts";
import type { Manifest } from "../../formats/ppym/manifest.ts";
import { launchCode } from "../../launch/launch-code.ts";
import { posixQuoteIfNeeded } from "../../shell/posix.ts";
import { didYouMean, nearest } from "../../text/near.ts";
import type { Call } from "../call.ts";
import { JSON_OPTION, type Command } from "../command.ts";
import { handOver } from "../hand-over.ts";
import { SCRIPT_OPTIONS } from "../manifest-options.ts";
import { printJson } from "../output.ts";
import { printTable } from "../table.ts";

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
    const { packageAt, scriptsOf } = await import("../ppym-package.ts");
    const manifest = packageAt(call, call.text("manifest"));
    const [name, ...args] = call.words;
    if (name === undefined) return list(call, manifest);
    if (!manifest.scripts.has(name)) {
      const hint = didYouMean(nearest(name, manifest.scripts.keys())) ?? '"wiz script" lists those that it has.';
      throw new WizError(`${manifest.file} has no script "${name}"`, { code: "unknown-script", hint });
    }
    const scripts = await scriptsOf(call, manifest);
    const program = [...scripts.words(name), ...args].map((word) => literal(word, manifest.name));
    await scripts.announce(name, [...args, ...call.tail]);
    return handOver(call, launchCode(scripts.context, { program }));
  },
};
