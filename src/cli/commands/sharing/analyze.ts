import { analyze } from "../../../operations/inspect/analyze/analyze.ts";
import { printAnalysis, printAnalysisJson } from "../../output/analysis.ts";
import type { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";
import { LAUNCHING } from "../launch/launching.ts";

const SLOW_SECONDS = 1;
const NO_EFFECT = LAUNCHING.options["max-attempts"].describe;

async function run(call: Call): Promise<number> {
  const [json, verbose, strict] = [call.flag("json"), call.flag("verbose"), call.flag("strict")];
  if (call.given("record")) call.reporter.warn('analyze records nothing. Give --record to "wiz use --view REQUEST".');
  const analysis = await analyze(call.session, call.words, call.number("duration-threshold") ?? SLOW_SECONDS);
  if (json) printAnalysisJson(analysis, verbose);
  else await printAnalysis(analysis, verbose, call.flag("explain"));
  return analysis.findings.some(({ severity }) => strict || severity === "error") ? 1 : 0;
}

export const command: Command = {
  hot: true,
  words: "[FILTER...]",
  summary: "Check the registries: their files, and that each definition resolves",
  details:
    "It exits 1 if it finds an error. With filters, it resolves only the definitions in whose name any of them occurs.",
  examples: [
    ["wiz analyze", "Check every registry"],
    ["wiz -r . --no-local --no-cwd analyze --strict", "Check one registry in its CI"],
    ["wiz analyze --verbose maya::", "Check one namespace, and time each package"],
  ],
  options: {
    verbose: { short: "V", describe: "Explain each conflict, and list each package with the time that it took" },
    "duration-threshold": {
      short: "d",
      value: "SECONDS",
      describe: `Warn of a resolution that takes this long. The default is ${SLOW_SECONDS}`,
    },
    strict: { describe: "Exit 1 on a warning too" },
    ...JSON_OPTION,
    "extraction-threshold": { short: "e", value: "N", describe: NO_EFFECT },
    "max-combinations": LAUNCHING.options["max-combinations"],
    "max-attempts": LAUNCHING.options["max-attempts"],
  },
  run,
};
