import type { Action, Item, Resolved, Setup } from "./protocol.ts";

export interface MenuItem extends Item {
  readonly action: Action;
}

/** What can be done with a selection. */
export function menuItems({ project }: Setup, { aliases }: Resolved): MenuItem[] {
  const item = (label: string, description: string, action: Action): MenuItem => ({
    label,
    version: "",
    aliases: [],
    description,
    action,
  });
  const replaced = project.use.length > 0 ? `, in place of ${project.use.join(", ")}` : "";
  return [
    item("Open a shell", "with these packages", { kind: "launch" }),
    ...aliases.map(({ name, command, owner }) =>
      item(`Run ${name}`, `${command}, from ${owner}`, { kind: "launch", alias: name }),
    ),
    item("Save", `as the use list of ${project.file}${replaced}`, { kind: "save" }),
    item("Print", "the requests, one on each line", { kind: "print" }),
  ];
}
