import type { Command, Commands } from "../parse/command.ts";
import { COMMAND_NAMES, GROUPS } from "./table.ts";

export const COMMANDS: Commands = {
  names: COMMAND_NAMES,
  groups: Object.values(GROUPS),
  async load(name) {
    const [group] = Object.entries(GROUPS).find(([, { names }]) => names.includes(name))!;
    return ((await import(`./${group}/${name}.ts`)) as { command: Command }).command;
  },
};
