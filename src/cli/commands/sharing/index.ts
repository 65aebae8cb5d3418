import { join } from "node:path";
import { someOf } from "../../../core/resolve/unmet.ts";
import { registryFormat } from "../../../sources/formats/registry.ts";
import { describeProblem } from "../../../sources/registry/open.ts";
import { isSealed, sealChanges, sealRegistry, unsealRegistry, type Sealing } from "../../../sources/registry/seal.ts";
import { splitFormat } from "../../../sources/settings/registry-path.ts";
import { WizError, usageError } from "../../../support/errors.ts";
import { heldSignals } from "../../../support/signals.ts";
import { counted } from "../../../support/text/counted.ts";
import { printableLine } from "../../../support/text/printable.ts";
import { print, printJson } from "../../output/print.ts";
import type { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Command } from "../../parse/command.ts";

function progressIn(call: Call, root: string): (done: number, total: number) => void {
  return (done, total) => call.reporter.progress(`Reading ${root}`, done, total);
}

/** A registry as it is named, with its format's way of sealing. */
interface Target {
  readonly root: string;
  readonly spelled: string;
  readonly sealing: Sealing;
}

const OWN_SEALING: Sealing = { isSealed, seal: sealRegistry, changes: sealChanges, unseal: unsealRegistry };

async function targetOf({ inputs }: Call, word: string): Promise<Target> {
  const { format, path } = splitFormat(word);
  const root = inputs.absolute(path);
  if (!inputs.file(root)?.isDirectory()) {
    throw new WizError(`${root} is not a folder`, { code: "no-registry", hint: "Check the path." });
  }
  if (!format) return { root, spelled: root, sealing: OWN_SEALING };
  const sealing = await (await registryFormat(format)).sealing?.();
  if (!sealing) throw usageError(`a ${format} registry cannot be sealed`, "It is read anew each time.");
  return { root, spelled: `${format}:${root}`, sealing };
}

function seal(call: Call, { root, sealing }: Target): object {
  const { definitions, problems, apart } = sealing.seal(root, progressIn(call, root), (text) =>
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

function unseal(call: Call, { root, sealing }: Target): object {
  const wasSealed = sealing.unseal(root, (text) => call.reporter.note(text));
  call.reporter.note(wasSealed ? `Unsealed ${root}.` : `${root} is not sealed.`);
  return { registry: root, sealed: false };
}

function check(call: Call, targets: readonly Target[]): number {
  const results = targets.map(({ root: registry, spelled, sealing }) => {
    const sealed = sealing.isSealed(registry);
    const changes = sealed ? sealing.changes(registry, progressIn(call, registry)) : [];
    for (const { path, change } of call.flag("json") ? [] : changes) {
      print(`${change} ${printableLine(join(registry, path))}`);
    }
    const current = sealed && changes.length === 0;
    const fault = sealed ? "differs from its index" : "is not sealed";
    call.reporter.note(
      current ? `The index of ${registry} is current.` : `${registry} ${fault}. Run: wiz index ${spelled}`,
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
    ["wiz index rez:/studio/packages", "Seal a rez repository, which still shows what rez releases later"],
    ["wiz index --check /studio/registry", "Exit 1 if its files have changed since"],
  ],
  options: {
    check: { describe: "List the files that differ from the index, and exit 1 if there are any" },
    remove: { describe: "Unseal it" },
    ...JSON_OPTION,
  },
  exclusive: [["check", "remove"]],
  async run(call) {
    const targets = await Promise.all(call.words.map((word) => targetOf(call, word)));
    if (call.flag("check")) return check(call, targets);
    const results: object[] = [];
    for (const target of targets) {
      results.push((call.flag("remove") ? unseal : seal)(call, target));
      await heldSignals();
    }
    if (call.flag("json")) printJson(results);
    return 0;
  },
};
