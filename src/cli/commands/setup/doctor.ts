import type { Diagnosis } from "../../../operations/doctor/diagnosis.ts";
import { diagnose } from "../../../operations/doctor/doctor.ts";
import { orNothing } from "../../../support/errors.ts";
import { counted } from "../../../support/text/counted.ts";
import { printable } from "../../../support/text/printable.ts";
import { print, printJson, styled } from "../../output/print.ts";
import { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";
import { sessionOptions } from "../../parse/global-options.ts";
import { unknownOptionDefaults } from "./setting-rows.ts";

const STYLES = { ok: "green", note: "cyan", warning: "yellow", broken: "red" } as const;

/** A cure is never wrapped, so that a line in it can be pasted. */
function linesOf({ topic, status, message, cure }: Diagnosis): string {
  const indent = (text: string): string => printable(text).replaceAll("\n", "\n         ");
  const first = `${styled(STYLES[status], status.padEnd(7))}  ${styled("bold", `${topic}:`)} ${indent(message)}`;
  return cure === null ? first : first + indent(`\n${cure}`);
}

export const command: Command = {
  summary: "Check your set-up, and say how to cure each fault",
  details:
    "It looks at Node, the rc line, the settings, each registry and its seal, the project and its trust, the cache, " +
    "and whatever slows launches. It changes nothing, and exits 1 if something is broken.",
  examples: [
    ["wiz doctor", "Check everything that applies in this folder"],
    ["wiz doctor --json", "For a program"],
  ],
  options: JSON_OPTION,
  async run(call) {
    // The settings' own warnings become findings, and their faults must not stop the command.
    const options = new Map(call.line.options).set("verbosity", ["error"]);
    const quiet = new Call({ ...call.line, options }, call.inputs, call.importBundle);
    const given = {
      sessionOptions: () => sessionOptions(quiet),
      unknownDefaults: () => unknownOptionDefaults(quiet.settings),
    };
    const findings = await diagnose(call.inputs, given, call.reporter.progress.bind(call.reporter));
    const broken = findings.filter(({ status }) => status === "broken").length;
    if (orNothing(() => quiet.flag("json"))) printJson({ ok: broken === 0, findings });
    else
      print(
        [...findings.map(linesOf), "", broken > 0 ? `Broken: ${counted(broken, "thing")}.` : "Nothing is broken."].join(
          "\n",
        ),
      );
    return broken > 0 ? 1 : 0;
  },
};
