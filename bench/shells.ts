// What wiz, direnv and mise add to a shell's everyday work. Each figure is the difference between two whole sessions.
import { dirname, join } from "node:path";
import { posixQuote } from "../src/support/text/quote.ts";
import { NODE } from "./jobs.ts";
import { findMise, onPath } from "./peers.ts";
import { timed, type Row, type Timed, type Tool as ToolName } from "./report.ts";
import { timeJobs, type Job } from "./timing.ts";
import { WIZ, type Workspace } from "./workspace.ts";

/** How often a session repeats its work, so that the shell's own start is a small part of it. */
const REPEATS = 5;

interface Shell {
  readonly name: string;
  readonly rc: string;
  /** So that it runs its prompt hooks between the lines of a file. */
  readonly options: readonly string[];
  /** fish has no such option, so this follows each line. */
  readonly prompt?: string;
  readonly evaluating: (command: string) => string;
}

const bourne = (command: string): string => `eval "$(${command})"`;
const SHELLS: readonly Shell[] = [
  { name: "bash", rc: ".bashrc", options: ["-i"], evaluating: bourne },
  { name: "zsh", rc: ".zshrc", options: ["-i", "+Z"], evaluating: bourne },
  {
    name: "fish",
    rc: ".config/fish/config.fish",
    options: ["-i"],
    prompt: "emit fish_prompt",
    evaluating: (command) => `${command} | source`,
  },
  { name: "tcsh", rc: ".tcshrc", options: ["-i"], evaluating: (command) => `eval "\`${command}\`"` },
];

/** A tool with an allowed project that sets BENCH and adds to PATH. */
interface Tool {
  readonly name: ToolName;
  readonly program: string | undefined;
  readonly setUp: string;
  readonly allow: string;
  readonly files: Readonly<Record<string, string>>;
  readonly lacks?: string;
}

function toolsFor(space: Workspace): Tool[] {
  const definition = { identifier: "bench", environ: { BENCH: "1", PATH: "/opt/bench/bin:${PATH}" } };
  const tools: Tool[] = [
    {
      ...{ name: "wiz", program: WIZ, setUp: "init", allow: "allow" },
      files: { "project/wiz.toml": 'use = ["bench"]\n', ".wiz/registry/bench.json": JSON.stringify(definition) },
    },
    {
      ...{ name: "direnv", program: onPath("direnv"), setUp: "hook", allow: "allow" },
      files: { "project/.envrc": "export BENCH=1 PATH=/opt/bench/bin:$PATH\n" },
    },
    {
      ...{ name: "mise", program: findMise(space), setUp: "activate", allow: "trust", lacks: "tcsh" },
      files: { "project/mise.toml": '[env]\nBENCH = "1"\n_.path = ["/opt/bench/bin"]\n' },
    },
  ];
  return tools.filter(({ program }) => program !== undefined);
}

/** A home folder with one tool in its rc files, or with none. */
class Home {
  readonly path: string;
  private scripts = 0;

  constructor(
    private readonly space: Workspace,
    private readonly tool?: Tool,
  ) {
    this.path = join(space.root, "shells", tool?.name ?? "bare");
    for (const [path, text] of Object.entries({ "project/README": "", ...tool?.files })) this.write(path, text);
    // Or fish starts to index the manual pages.
    this.write(".local/share/fish/generated_completions/none", "");
    for (const { name, rc, evaluating } of SHELLS) {
      this.write(rc, tool ? `${evaluating(`${tool.name} ${tool.setUp} ${name}`)}\n` : "");
    }
    if (tool) this.run(this.inside([tool.name, tool.allow], "/dev/null", "project"));
  }

  /** A shell that reads these lines. `words` start it in another way. */
  session(shell: Shell, lines: readonly string[], words = [shell.name, ...shell.options]): string[] {
    const prompted = ["", ...lines].flatMap((line) => [line, shell.prompt ?? ""]).filter(Boolean);
    return this.inside(words, this.write(`script-${++this.scripts}`, [...prompted, "exit 0\n"].join("\n")));
  }

  /** Throws unless the session, with the lines that follow each of its own, shows BENCH to come and go. */
  prove(shell: Shell, [load, unload]: readonly string[]): void {
    const show = "sh -c 'echo \"<$BENCH>\"'";
    const shown = this.run(this.session(shell, [load!, show, unload!, show])).match(/<1?>/g);
    if (shown?.join("") !== "<1><>") throw new Error(`${this.tool?.name} did not load and unload in ${shell.name}`);
  }

  private run([program, ...args]: readonly string[]): string {
    return this.space.run(program!, ...args);
  }

  private write(path: string, text: string): string {
    return this.space.write(join("shells", this.tool?.name ?? "bare", path), text);
  }

  private inside(words: readonly string[], input: string, folder = "."): string[] {
    const path = `${dirname(this.tool?.program ?? WIZ)}:${this.space.env.PATH}`;
    const variables = [`HOME=${this.path}`, `PATH=${path}`, `SHELL=${onPath("bash")}`, "TERM=dumb", "MISE_OFFLINE=1"];
    // mise would read the settings of the workspace above.
    variables.push(`MISE_CEILING_PATHS=${this.path}`);
    const start = `cd ${posixQuote(join(this.path, folder))} && exec "$@" < ${posixQuote(input)}`;
    return ["env", "-u", "XDG_CACHE_HOME", ...variables, "sh", "-c", start, "sh", ...words];
  }
}

/** A row is the time of one session less that of another, for each time that the first does the work. */
interface Comparison extends Pick<Timed, "work" | "tool"> {
  readonly session: readonly string[];
  readonly without: readonly string[];
  readonly times?: number;
}

function repeated(home: Home, shell: Shell, lines: readonly string[]): Omit<Comparison, "work"> {
  const session = home.session(shell, Array.from({ length: REPEATS }, () => lines).flat());
  return { session, without: home.session(shell, []), times: REPEATS };
}

function withPeers(space: Workspace, tools: readonly Tool[], homes: readonly Home[]): Comparison[] {
  const bare = new Home(space);
  const visit = ["cd project", "cd .."];
  return SHELLS.filter(({ name }) => onPath(name)).flatMap((shell) => {
    const able = tools.flatMap((tool, i) => (tool.lacks === shell.name ? [] : [{ name: tool.name, home: homes[i]! }]));
    for (const { home } of able) home.prove(shell, visit);
    return [
      ...able.map(({ name, home }) => ({
        work: `Added to the start of ${shell.name}, up to its first prompt`,
        tool: name,
        session: home.session(shell, []),
        without: bare.session(shell, []),
      })),
      ...able.map(({ name, home }) => ({
        work: `Enter a project and leave it, in ${shell.name}`,
        tool: name,
        ...repeated(home, shell, visit),
      })),
    ];
  });
}

function wizAlone(home: Home, studio: string | undefined): Comparison[] {
  const bash = SHELLS[0]!;
  const activation = ["wiz activate bench", "wiz deactivate"];
  home.prove(bash, activation);
  const tab = (what: string, start: string, typed: string): Comparison => {
    const line = `COMP_LINE='${start} ${typed}' COMP_POINT=999; _wiz_complete wiz ${typed}; [[ $COMPREPLY ]] || exit 1`;
    const { session, without, times } = repeated(home, bash, [line]);
    return { work: `Tab on ${what}, in bash, sealed studio`, session, without, times };
  };
  const wiz = `wiz -r ${studio}`;
  return [
    { work: "`wiz activate`, then `wiz deactivate`, in bash", ...repeated(home, bash, activation) },
    {
      work: "Added to the start of bash by `wiz use` with no command",
      session: home.session(bash, [], ["wiz", "use", "bench"]),
      without: home.session(bash, []),
    },
    ...(studio
      ? [tab("a package name", `${wiz} use`, "st"), tab("an option", `${wiz} use`, "--v"), tab("a command", wiz, "act")]
      : []),
  ];
}

/** `studio` is the sealed studio registry, which may be missing. */
export function measureShells(space: Workspace, studio: string | undefined): Row[] {
  const tools = toolsFor(space);
  const homes = tools.map((tool) => new Home(space, tool));
  const all = [...withPeers(space, tools, homes), ...wizAlone(homes[0]!, studio)];
  const jobs = all.flatMap(({ session, without }, i): [string, Job][] => [
    [`with${i}`, { command: () => session }],
    [`without${i}`, { command: () => without }],
  ]);
  const time = timeJobs<string>(space, { node: NODE, ...Object.fromEntries(jobs) });
  return all.map(({ work, tool = "wiz", times = 1 }, i) => ({
    ...timed(work, (time[`with${i}`]! - time[`without${i}`]!) / times, time.node!),
    tool,
  }));
}
