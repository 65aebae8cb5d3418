/** Each command is the file GROUP/NAME.ts. */
export const GROUPS = {
  launch: ["use", "run", "pick"],
  shell: [
    ...["init", "activate", "deactivate", "env", "allow", "deny", "completion"],
    ...["_shell-complete", "_shell-hook", "_shell-start"],
  ],
  inspect: ["list", "search", "view", "why", "graph", "context", "diff"],
  authoring: ["new", "edit", "install", "scan", "freeze", "schema"],
  sharing: ["lock", "registry", "index", "analyze"],
  projects: ["check", "script", "pack", "build"],
  setup: ["config", "cache"],
};

export const COMMAND_NAMES: readonly string[] = Object.values(GROUPS).flat().sort();
