import { reviewProject } from "../../../operations/shell/trust/allow.ts";
import { WizError } from "../../../support/errors.ts";
import { printChanges, printLoad } from "../../output/review.ts";
import type { Command } from "../../parse/command.ts";
import { projectSession, setUpAdvice } from "./integration.ts";

export const command: Command = {
  words: "[DIR]",
  summary: "Show what a project sets, and let the folder hook load it",
  details:
    "Trust covers the project file, its lock, its manifests and its own registries as they are now. After a change to any of them, nothing loads until you allow it again.",
  examples: [
    ["wiz allow", "Trust the project around the working folder"],
    ["wiz allow --dry-run ~/shows/demo", "Only see what it would set, and what has changed"],
  ],
  options: { "dry-run": { describe: "Show the same, and allow nothing" } },
  async run(call) {
    const review = await reviewProject(call.inputs, call.words[0], projectSession(call));
    printChanges(review.changes);
    const loaded = await review.load(!call.given("dry-run")).catch((error: unknown) => {
      if (!(error instanceof WizError) || error.code !== "not-allowed") throw error;
      call.reporter.note(`${error.message} yet, so what the project sets cannot be shown.`);
    });
    if (loaded) await printLoad(loaded.packages, loaded.load, loaded.shown);
    if (call.given("dry-run")) return;
    review.allow();
    call.reporter.note(`\nAllowed ${review.project}.`);
    const advice = `It loads in a shell that has the folder hook. ${setUpAdvice(call)}`;
    if (loaded && !call.inputs.environment._WIZ_SHELL) call.reporter.note(advice);
  },
};
