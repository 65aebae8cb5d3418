import { join } from "node:path";
import { someOf } from "../../../core/resolve/unmet.ts";
import { describeProblem } from "../../../sources/registry/open.ts";
import { isSealed, sealChanges, sealRegistry, unsealRegistry } from "../../../sources/registry/seal.ts";
import { WizError } from "../../../support/errors.ts";
import { heldSignals } from "../../../support/signals.ts";
import { counted } from "../../../support/text/counted.ts";
import { printableLine } from "../../../support/text/printable.ts";
import { print, printJson } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";

function progressIn(call: Call, root: string): (done: number, total: number) => void {
  return (done, total) => call.reporter.progress(`Reading ${root}`, done, total);
}

function seal(call: Call, root: string): object {
  const { definitions, problems, apart } = sealRegistry(root, progressIn(call, root), (text) =>
    call.reporter.note(text),
  );
  for (const problem of problems) call.reporter.warn(`skipped ${describeProblem(root, problem)}`);
  if (apart) {
    const paths = someOf(apart.map((path) => join(root, path)));
    call.reporter.warn(
      `the seal leaves out what you, or others who can read it, cannot read: ${paths}. Each launch looks there itself.`,
    );
  }
  call.reporter.note(`Sealed ${root} with ${counted(definitions, "definition")}.`);
  return { registry: root, sealed: true, definitions };
}

function unseal(call: Call, root: string): object {
  const wasSealed = unsealRegistry(root, (text) => call.reporter.note(text));
  call.reporter.note(wasSealed ? `Unsealed ${root}.` : `${root} is not sealed.`);
  return { registry: root, sealed: false };
}

function check(call: Call, roots: readonly string[]): number {
  const results = roots.map((registry) => {
    const sealed = isSealed(registry);
    const changes = sealed ? sealChanges(registry, progressIn(call, registry)) : [];
    for (const { path, change } of call.flag("json") ? [] : changes) {
      print(`${change} ${printableLine(join(registry, path))}`);
    }
    const current = sealed && changes.length === 0;
    const fault = sealed ? "differs from its index" : "is not sealed";
    call.reporter.note(
      current ? `The index of ${registry} is current.` : `${registry} ${fault}. Run: wiz index ${registry}`,
    );
    return { registry, sealed, current, changes };
  });
  if (call.flag("json")) printJson(results);
  return results.every(({ current }) => current) ? 0 : 1;
}

export const command: Command = {
  words: "REGISTRY...",
  summary: "Seal a large or network registry, so that launches do not visit its files",
  details: "Readers trust a sealed registry's index. After editing its files by hand, seal it again.",
  examples: [
    ["wiz index /studio/registry", "Seal a registry"],
    ["wiz index --check /studio/registry", "Exit 1 if its files have changed since"],
  ],
  options: {
    check: { describe: "List the files that differ from the index, and exit 1 if there are any" },
    remove: { describe: "Unseal it" },
    ...JSON_OPTION,
  },
  exclusive: [["check", "remove"]],
  async run(call) {
    const roots = call.words.map((word) => call.inputs.absolute(word));
    const missing = roots.find((root) => !call.inputs.file(root)?.isDirectory());
    if (missing) throw new WizError(`${missing} is not a folder`, { code: "no-registry", hint: "Check the path." });
    if (call.flag("check")) return check(call, roots);
    const results: object[] = [];
    for (const root of roots) {
      results.push((call.flag("remove") ? unseal : seal)(call, root));
      await heldSignals();
    }
    if (call.flag("json")) printJson(results);
    return 0;
  },
};
