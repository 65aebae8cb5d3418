import type { Operation } from "../../../operations/authoring/operations.ts";
import type { Call } from "../../parse/call.ts";
import { valueCount, type Command, type Options } from "../../parse/command.ts";
import { OVERWRITE_OPTION, saveOptions, tellSaved } from "./saving.ts";

const OPERATIONS: Options = {
  set: { value: "KEY VALUE", describe: "Give a key a value" },
  update: { value: "KEY OBJECT", describe: "Add or replace entries of an object, such as environ" },
  extend: { value: "KEY VALUE", describe: "Add an item, or a list of them, to the end of a list" },
  insert: { value: "KEY VALUE INDEX", describe: "Insert an item into a list. 0 is its start" },
  remove: { value: "KEY", describe: "Remove a key" },
  "remove-key": { value: "KEY NAME", describe: "Remove an entry from an object" },
  "remove-index": { value: "KEY INDEX", describe: "Remove an item from a list. 0 is the first, and -1 the last" },
};

/** In the order in which they were typed. */
function operationsOf({ line }: Call): Operation[] {
  const unused = new Map(Array.from(line.options, ([name, words]) => [name, [...words]]));
  const operations: Operation[] = [];
  for (let i = 0; i < line.head.length; i++) {
    const [, name = "", attached] = /^--?([a-z-]+)(=|$)/.exec(line.head[i]!) ?? [];
    if (!Object.hasOwn(OPERATIONS, name) || !unused.get(name)?.length) continue;
    const count = valueCount(OPERATIONS[name]!);
    operations.push({ name, words: unused.get(name)!.splice(0, count) });
    i += attached ? count - 1 : count;
  }
  return operations;
}

export const command: Command = {
  words: "FILE...",
  summary: "Change definitions with options or in your editor, and check them before saving",
  details:
    "Operations are applied in order, and keep comments and layout. With none, $VISUAL or $EDITOR opens. " +
    "A KEY may be a path, such as environ.PATH or variants.0.requirements. A VALUE is text, or a JSON list or object.",
  examples: [
    ["wiz edit tool.json", "Open it in your editor"],
    ["wiz edit tool.json --set version 1.10 --set environ.TOOL_DEBUG 1", "Set two values"],
    ['wiz edit *.json --extend requirements "python >=3.11" -o next', "Write changed copies into another folder"],
  ],
  options: {
    ...OPERATIONS,
    output: { short: "o", value: "DIR", describe: "Write into this folder, and leave the originals" },
    ...OVERWRITE_OPTION,
  },
  async run(call) {
    const { edit } = await import("../../../operations/authoring/edit.ts");
    const saves = edit(call.session, call.words, operationsOf(call), saveOptions(call));
    for await (const saved of saves) tellSaved(call, saved);
    return 0;
  },
};
