import { addRegistry, listRegistries, removeRegistries, syncRegistries } from "../../../operations/registries/added.ts";
import { snapshotStore } from "../../../sources/registry/added.ts";
import { describeSource } from "../../../sources/registry/git/source.ts";
import { printJson } from "../../output/print.ts";
import { printTable, titled } from "../../output/table.ts";
import type { Call } from "../../parse/call.ts";
import { JSON_OPTION, type Command, type Options } from "../../parse/command.ts";

const KEEP_DAYS = 30;

const KEEP_OPTION: Options = {
  "keep-days": { value: "N", describe: `Delete the snapshots that have been out of use for N days (${KEEP_DAYS})` },
};

const keepDays = (call: Call): number => call.number("keep-days") ?? KEEP_DAYS;

const short = (commit: string): string => commit.slice(0, 12);

async function add(call: Call): Promise<void> {
  const { added, known } = await addRegistry(call, call.words[0]!, call.text("name"));
  const at = "commit" in added ? ` at ${short(added.commit)}` : "";
  call.reporter.note(`${known ? `"${added.name}" is` : `Added "${added.name}":`} ${describeSource(added)}${at}.`);
  if (call.flag("no-local")) call.reporter.warn("added registries are omitted while command.no_local is set");
}

async function list(call: Call): Promise<void> {
  const rows = listRegistries(call.session);
  const cells = rows.map((row) => [row.name ?? "-", row.role, row.state, short(row.commit ?? "-"), row.source]);
  if (call.flag("json")) printJson(rows);
  else await printTable(titled("Name", "Role", "State", "Commit", "Source"), cells);
}

async function sync(call: Call): Promise<number> {
  let status = 0;
  const count = await syncRegistries(call, call.words, keepDays(call), ({ old, commit, error }) => {
    if (error) status = call.reporter.fail(error);
    if ("path" in old) return call.reporter.note(`${old.name} is a folder, which is read where it is.`);
    const change = error
      ? "stays at"
      : commit === old.commit
        ? "is up to date at"
        : `moved from ${short(old.commit)} to`;
    call.reporter.note(`${old.name} ${change} ${short(commit ?? old.commit)}.`);
  });
  if (count === 0) call.reporter.note('No registry has been added. See "wiz registry add --help".');
  return status;
}

async function remove(call: Call): Promise<void> {
  const days = keepDays(call);
  for (const added of await removeRegistries(call, call.words, days)) {
    const snapshots = `Its snapshots stay in ${snapshotStore(call.inputs.home()!)} for ${days} days, for running jobs.`;
    const files = "path" in added ? `${added.path} is untouched.` : days > 0 ? snapshots : "";
    call.reporter.note(`Removed "${added.name}". ${files}`.trim());
  }
}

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
      run: add,
    },
    list: {
      summary: "Show the registries that apply here, lowest layer first",
      examples: [["wiz registry list --json", "For a program"]],
      options: JSON_OPTION,
      run: list,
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
      run: sync,
    },
    remove: {
      words: "NAME...",
      summary: "Stop using an added registry",
      examples: [
        ["wiz registry remove site", "Remove it"],
        ["wiz registry remove site --keep-days 0", "Also delete its snapshots now"],
      ],
      options: KEEP_OPTION,
      run: remove,
    },
  },
};
