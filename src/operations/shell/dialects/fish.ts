import { installedPath } from "../../../support/installation.ts";
import type { Shell } from "./shell.ts";

function quote(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

function source(file: string): string {
  return `source ${quote(file)}`;
}

const reply: Shell["reply"] = ({ also, candidates }) => [
  also,
  ...candidates.map(({ text, description }) => (description ? `${text}\t${description}` : text)),
];

export const fish: Shell = {
  name: "fish",
  reply,
  rcFile: "~/.config/fish/config.fish",
  clock: "seconds",
  ownVariables: new Set([
    ...["FISH_VERSION", "PWD", "SHLVL", "_", "argv", "fish_kill_signal", "fish_killring", "fish_pid", "history"],
    ...["hostname", "pipestatus", "status", "status_generation", "umask", "version"],
  ]),
  source: (files) => files.map(source).join("\n"),
  // fish splits a variable whose name ends in PATH at its colons by itself.
  export: (name, text) => (text === null ? `set -e -g ${name}` : `set -gx ${name} ${quote(text)}`),
  assign: (name, value) => ["set -g", name, ...[value].flat().map(quote)].join(" "),
  copy: (name, to) => `set -gx ${to} ''; set -q ${name}; and set -gx ${to} "=$${name}"`,
  unalias: source(installedPath("shell", "fish", "aliases.fish")),
  define: "_wiz_alias",
  aliasWords: (words) => words.map(quote).join(" "),
  run: (words) => `${words.map(quote).join(" ")} | source`,
  // A `set` that succeeds leaves the status as it was.
  script: (statements) => [...statements, "true\n"].join("\n"),
  evaluating: (command) => `${command} | source`,
  start: ({ program }) => ({
    words: [program, "-C", source(installedPath("shell", "fish", "subshell.fish"))],
    variables: {},
  }),
};
