/** In the order of the help. Each command is the file GROUP/NAME.ts. */
export const GROUPS = {
  launch: { title: "Launch", names: ["use", "run", "pick"] },
  inspect: { title: "Find and explain", names: ["list", "search", "view", "why", "graph", "context", "diff"] },
  shell: {
    title: "Work in your own shell",
    names: [
      "init",
      "activate",
      "deactivate",
      "env",
      "allow",
      "deny",
      "completion",
      "_shell-complete",
      "_shell-hook",
      "_shell-start",
    ],
  },
  authoring: { title: "Make packages", names: ["new", "scan", "edit", "install", "freeze", "schema"] },
  sharing: { title: "Share and reproduce", names: ["lock", "registry", "index", "analyze"] },
  projects: { title: "Use other tools' projects", names: ["check", "script", "pack", "build"] },
  setup: { title: "Check your set-up", names: ["doctor", "config", "cache"] },
};

export const COMMAND_NAMES: readonly string[] = Object.values(GROUPS).flatMap(({ names }) => names);
