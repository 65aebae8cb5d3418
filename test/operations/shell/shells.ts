import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import type { RunOptions, Sandbox } from "../../harness/sandbox.ts";
import { Terminal } from "../../harness/terminal.ts";

const bourne = {
  status: "$?",
  setenv: (name, text) => `export ${name}="${text}"`,
  prepend: (name, folder) => `export ${name}="${folder}:$${name}"`,
  alias: (name, text) => `alias ${name}='${text}'`,
  evaluate: (command) => `eval "$(${command})"`,
  prompt: "PS1='ready> '",
};

/** How each shell spells what the tests do. */
export const SHELLS = [
  { ...bourne, name: "bash", rc: "home/.bashrc" },
  { ...bourne, name: "zsh", rc: "home/.zshrc" },
  {
    name: "fish",
    rc: "home/.config/fish/config.fish",
    status: "$status",
    setenv: (name, text) => `set -gx ${name} "${text}"`,
    prepend: (name, folder) => `set -gx ${name} "${folder}" $${name}`,
    alias: (name, text) => `alias ${name} '${text}'`,
    evaluate: (command) => `${command} | source`,
    prompt: "set fish_greeting; set fish_autosuggestion_enabled 0; function fish_prompt; echo 'ready> '; end",
  },
  {
    name: "tcsh",
    rc: "home/.tcshrc",
    status: "$status",
    setenv: (name, text) => `setenv ${name} "${text}"`,
    prepend: (name, folder) => `setenv ${name} "${folder}:$${name}"`,
    alias: (name, text) => `alias ${name} '${text}'`,
    evaluate: (command) => `eval "\`${command}\`"`,
    prompt: "set prompt = 'ready> '",
  },
];

export type TestShell = (typeof SHELLS)[number];

export const HOSTILE = `a  b 'c' "d" $HOME$ $(touch ran) \`touch ran\` !! !x \\ \\\\ \\n (e) {f,g} * ~ ; # %s é日本\n\tnext\\\n`;

export function pathOf(program: string) {
  return spawnSync("/bin/sh", ["-c", 'command -v "$1"', "sh", program], { encoding: "utf8" }).stdout.trim();
}

export function writeRc(sandbox: Sandbox, shell: TestShell, ...lines: string[]) {
  // Or fish starts to index the manual pages in the background.
  sandbox.folder("home/.local/share/fish/generated_completions");
  sandbox.write(shell.rc, `${[shell.prompt, ...lines].join("\n")}\n`);
}

/** What a site's profile leaves on PATH. */
const sitePath = (sandbox: Sandbox) => `${sandbox.env.PATH.split(":")[0]}:${dirname(process.execPath)}:/usr/bin:/bin`;

/** Has a login shell reset PATH: before it reads the rc file, or in tcsh after. */
export const LOGIN: Record<string, (sandbox: Sandbox) => unknown> = {
  bash: (sandbox) => sandbox.write("home/.bash_profile", `PATH=${sitePath(sandbox)}\n. ~/.bashrc\n`),
  zsh: (sandbox) => sandbox.write("home/.zprofile", `PATH=${sitePath(sandbox)}\n`),
  fish: (sandbox) =>
    sandbox.write("home/.config/fish/conf.d/site.fish", `status is-login; and set -gx PATH ${sitePath(sandbox)}\n`),
  tcsh: (sandbox) => sandbox.write("home/.login", `setenv PATH ${sitePath(sandbox)}\nsource ~/.tcshrc\n`),
};

/** A line for any shell that saves its environment under a name. */
export function snapshot(sandbox: Sandbox, name: string) {
  return `/usr/bin/env -0 > '${sandbox.path(`${name}.env`)}'`;
}

/** Without what each shell changes by itself. */
export function saved(sandbox: Sandbox, name: string): Record<string, string> {
  const entries = sandbox.read(`${name}.env`).split("\0").slice(0, -1);
  const pairs = entries.map((entry) => entry.split(/=([^]*)/).slice(0, 2));
  return Object.fromEntries(pairs.filter(([key]) => !["_", "PWD", "OLDPWD", "SHLVL"].includes(key)));
}

/** An interactive shell in a terminal, whose prompt ends in `ready>`. */
export class Prompt extends Terminal {
  private count = 0;

  constructor(
    private readonly box: Sandbox,
    command: readonly string[],
    options: RunOptions = {},
  ) {
    super(box, command, { columns: 200, ...options });
  }

  /** Runs a line, and returns all that is shown after it, the next prompt included. */
  async run(line: string) {
    await this.waitFor(/ready>$/);
    const before = this.screen().split("\n").length;
    this.enter(line);
    const after = () => this.screen().split("\n").slice(before).join("\n");
    await this.until(() => after().endsWith("ready>"), `the prompt after ${line}`);
    return after();
  }

  async environment() {
    const name = `prompt-${++this.count}`;
    await this.run(snapshot(this.box, name));
    return saved(this.box, name);
  }
}

export function initLine(shell: TestShell, ...options: string[]) {
  return shell.evaluate(["wiz init", shell.name, ...options].join(" "));
}

/** Runs lines as a script file. */
export function runScript(sandbox: Sandbox, shell: { name: string }, lines: readonly string[], options?: RunOptions) {
  sandbox.folder("home/.local/share/fish/generated_completions");
  return sandbox.run(shell.name, [sandbox.write("script", `${lines.join("\n")}\n`)], options);
}

/** Has wiz note each start of Node, and returns what counts them. */
export function countNodeStarts(sandbox: Sandbox) {
  const log = sandbox.write("starts", "");
  sandbox.env._WIZ_NODE = sandbox.write("node", `#!/bin/sh\necho >> '${log}'\nexec '${process.execPath}' "$@"\n`);
  return () => sandbox.read("starts").length;
}
