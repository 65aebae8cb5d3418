import { STDOUT, write } from "../../cli/output/print.ts";
import type { Call } from "../../cli/parse/call.ts";
import type { DefinitionData } from "../../core/model/definition.ts";
import { splitName } from "../../core/model/request.ts";
import { WizError, usageError } from "../../support/errors.ts";
import { draftOfData, labelOf } from "./draft.ts";
import { placeInRegistry } from "./placement.ts";
import { describePrefix } from "./prefix.ts";
import { outputRegistry, permitOverwriting, useLine, writeAndTell } from "./saving.ts";

function assignments(call: Call, option: string): Record<string, string> {
  const pairs = call.list(option).map((word) => {
    const at = word.indexOf("=");
    if (at > 0) return [word.slice(0, at), word.slice(at + 1)] as const;
    const shape = call.line.command.options![option]!.value;
    throw usageError(`--${option} needs ${shape}, not "${word}"`, 'See "wiz new --help".');
  });
  return Object.fromEntries(pairs);
}

function fromPrefix(call: Call, identifier: string): Partial<DefinitionData> {
  const word = call.text("prefix");
  if (word === undefined) return {};
  const prefix = call.inputs.absolute(word);
  if (word === "" || !call.inputs.file(prefix)?.isDirectory()) {
    const hint = "--prefix takes the folder that holds bin, lib and the like.";
    throw new WizError(`"${word}" is not a folder`, { code: "no-prefix", hint });
  }
  const found = describePrefix(prefix, identifier);
  if (Object.keys(found.environ!).length + found.variants!.length === 0) {
    call.reporter.warn(`${prefix} has nothing in bin, lib, include, man, pkgconfig or site-packages`);
  }
  return found;
}

function definitionOf(call: Call): DefinitionData {
  const [name = "", version] = call.words[0]!.split(/==(.*)/s);
  const { namespace, identifier } = splitName(name);
  for (const [option, spelled] of Object.entries({ namespace, version })) {
    if (spelled && call.given(option)) throw usageError(`the ${option} is given twice`, `Leave out --${option}.`);
  }
  const found = fromPrefix(call, identifier);
  return {
    identifier,
    namespace: namespace || call.text("namespace"),
    version: version ?? call.text("version") ?? found.version,
    description: call.text("description"),
    "auto-use": call.flag("auto-use"),
    "install-location": found["install-location"],
    environ: { ...found.environ, ...assignments(call, "env") },
    command: { ...found.command, ...assignments(call, "alias") },
    requirements: [...call.list("requires")],
    conditions: [...call.list("condition")],
    constraints: [...call.list("constraint")],
    conflicts: [...call.list("conflict")],
    variants: found.variants,
  };
}

export function createDefinition(call: Call): void {
  const data = definitionOf(call);
  if (call.flag("dry-run")) return write(STDOUT, draftOfData(data, "/").text);
  const registry = outputRegistry(call);
  const draft = draftOfData(data, registry.path);
  const placements = placeInRegistry([draft], registry);
  permitOverwriting(call, placements);
  writeAndTell(call, placements);
  call.reporter.note(`Try: ${useLine(call, registry.path, ["--view", labelOf(draft.data)])}`);
}
