import yargs from "yargs";
import { usageError } from "../../support/errors.ts";
import { didYouMean, nearest } from "../../support/text/near.ts";
import { valueCount, type Options } from "./command.ts";
import type { Parsed } from "./parse.ts";
import { withoutJoined } from "./short-options.ts";

export function parseWithYargs(
  args: readonly string[],
  options: Options,
  path: readonly string[],
  strayHint = "",
): Parsed {
  const help = `See "wiz ${path.join(" ")} --help".`;
  const parser = yargs([])
    .scriptName("wiz")
    .locale("en")
    .help(false)
    .version(false)
    .exitProcess(false)
    .parserConfiguration({
      "boolean-negation": false,
      "camel-case-expansion": false,
      "dot-notation": false,
      "nargs-eats-options": true,
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "short-option-groups": false,
      "strip-aliased": true,
    })
    .fail((message, error) => {
      const name = /following: (.*)/.exec(message ?? error.message)?.[1];
      const value = Object.entries(options).find(([long, { short }]) => name === long || name === short);
      throw usageError(value ? `--${value[0]} needs ${value[1].value}` : (message ?? error.message), help);
    });
  // yargs cannot tell the short -add from the long --add.
  const clashing = Object.entries(options).filter(([, { short }]) => short !== undefined && short in options);
  for (const [name, option] of Object.entries(options)) {
    const alias = clashing.some(([long]) => long === name) ? undefined : option.short;
    parser.option(name, { type: option.value ? "string" : "boolean", nargs: valueCount(option), alias });
  }
  const spelledOut = withoutJoined(args, options).map(
    (arg) => clashing.find(([, { short }]) => arg === `-${short}`)?.[0].replace(/^/, "--") ?? arg,
  );
  const parsed: Record<string, unknown> = parser.parseSync(spelledOut);
  const given = new Map<string, string[]>();
  for (const [name, values] of Object.entries(parsed)) {
    if (name === "_" || name === "$0") continue;
    if (!Object.hasOwn(options, name)) {
      const close = nearest(name, Object.keys(options)).map((other) => `--${other}`);
      const typed = args.includes(`-${name}`) ? `-${name}` : `--${name}`;
      throw usageError(`wiz ${path.join(" ")} has no option ${typed}`, didYouMean(close) ?? strayHint + help);
    }
    given.set(name, options[name]!.value ? [values].flat(2).map(String) : []);
  }
  return { options: given, words: (parsed._ as unknown[]).map(String) };
}
