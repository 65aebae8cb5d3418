import type { Call } from "../call.ts";
import { JSON_OPTION, type Command, type Options } from "../command.ts";

const KEEP_DAYS = 30;

const KEEP_OPTION: Options = {
  "keep-days": { value: "N", describe: `Delete the snapshots that have been out of use for N days (${KEEP_DAYS})` },
};

const actions = (): Promise<typeof import("../added-registries.ts")> => import("../added-registries.ts");
const keepDays = (call: Call): number => call.number("keep-days") ?? KEEP_DAYS;

export const command: Command = {
  summary: "Add, list, sync and remove registries, from folders or git",
  examples: [
    ["wiz registry add https://git.example.com/site.git#stable", "Follow a branch"],
    ["wiz registry sync", "Fetch what is new"],
  ],
  subcommands: {
    add: {
      words: "PATH|GIT-URL[#REF]",
      summary: "Add a folder, or a snapshot of a git repository",
      details: "REF is a branch, tag or commit. Adding the same URL again changes its REF.",
      examples: [
        ["wiz registry add https://git.example.com/site.git#stable", "Follow a branch"],
        ["wiz registry add /studio/registry --name studio", "Read a folder where it is"],
      ],
      options: { name: { value: "NAME", describe: "Call it this, and not after the last part of its path" } },
      run: async (call) => (await actions()).add(call),
    },
    list: {
      summary: "Show the registries that apply here, lowest layer first",
      examples: [["wiz registry list --json", "For a program"]],
      options: JSON_OPTION,
      run: async (call) => (await actions()).list(call),
    },
    sync: {
      words: "[NAME...]",
      summary: "Swap in a new sealed snapshot of each git registry that has changed",
      details: "Launches go on meanwhile. A sync that fails or is killed leaves the old snapshot in use.",
      examples: [
        ["wiz registry sync", "Sync all of them"],
        ["wiz registry sync site --keep-days 7", "Sync one, and keep old snapshots for a week"],
      ],
      options: KEEP_OPTION,
      run: async (call) => (await actions()).sync(call, keepDays(call)),
    },
    remove: {
      words: "NAME...",
      summary: "Stop using an added registry",
      examples: [
        ["wiz registry remove site", "Remove it"],
        ["wiz registry remove site --keep-days 0", "Also delete its snapshots now"],
      ],
      options: KEEP_OPTION,
      run: async (call) => (await actions()).remove(call, keepDays(call)),
    },
  },
};
