import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Tool } from "./report.ts";
import type { Workspace } from "./workspace.ts";

const MISE_PACKAGE = `@jdxcode/mise-${process.platform}-${process.arch}`;

/** Another tool, set up to run a command in an environment of one package, which sets BENCH and adds to PATH. */
export interface Peer {
  readonly tool: Tool;
  readonly version: string;
  readonly launcher: readonly string[];
  readonly help: readonly string[];
}

export function onPath(program: string): string | undefined {
  return spawnSync("sh", ["-c", 'command -v "$0"', program], { encoding: "utf8" }).stdout.trim() || undefined;
}

export function versionOf(space: Workspace, program: string): string {
  const { stdout, stderr } = spawnSync(program, ["--version"], space.options);
  return /\d+\.\d+\.\d+/.exec(stdout + stderr)?.[0] ?? "";
}

/** The one on PATH, or else one that is installed in the workspace. */
export function findMise(space: Workspace): string | undefined {
  const prefix = join(space.root, "mise");
  const program = onPath("mise") ?? join(prefix, "node_modules", MISE_PACKAGE, "bin", "mise");
  if (existsSync(program)) return program;
  spawnSync("npm", ["install", "--prefix", prefix, "--ignore-scripts", "--no-audit", "--no-fund", MISE_PACKAGE]);
  return [program].find(existsSync);
}

function mise(space: Workspace): Peer | undefined {
  const program = findMise(space);
  if (!program) return undefined;
  space.env.MISE_OFFLINE = "1";
  space.write(".config/mise/config.toml", '[env]\nBENCH = "1"\n_.path = ["/opt/bench/bin"]\n');
  // Its --version would look for a newer release.
  const manifest = join(program, "../../package.json");
  const { version = "" } = JSON.parse(existsSync(manifest) ? readFileSync(manifest, "utf8") : "{}") as Partial<Peer>;
  return { tool: "mise", version, launcher: [program, "exec", "--"], help: [program, "--help"] };
}

function direnv(space: Workspace): Peer | undefined {
  const program = onPath("direnv");
  if (!program) return undefined;
  const folder = join(space.write("direnv/.envrc", "export BENCH=1 PATH=/opt/bench/bin:$PATH\n"), "..");
  space.run(program, "allow", folder);
  return {
    tool: "direnv",
    version: versionOf(space, program),
    launcher: [program, "exec", folder],
    help: [program, "help"],
  };
}

function lmod(space: Workspace): Peer | undefined {
  const program = [process.env.LMOD_CMD ?? "", "/usr/share/lmod/lmod/libexec/lmod"].find(existsSync);
  if (!program) return undefined;
  const file = space.write("modules/bench.lua", 'setenv("BENCH", "1")\nprepend_path("PATH", "/opt/bench/bin")\n');
  space.env.MODULEPATH = join(file, "..");
  const launcher = ["sh", "-c", 'eval "$("$0" sh load bench)" && exec "$@"', program];
  return { tool: "Lmod", version: versionOf(space, program), launcher, help: [program, "sh", "--help"] };
}

/** Those that are installed, each shown to work. */
export function setUpPeers(space: Workspace): Peer[] {
  return Object.entries({ direnv, mise, lmod }).flatMap(([name, setUp]) => {
    const peer = setUp(space);
    if (!peer) console.error(`${name} is not installed, so it is left out.`);
    else if (space.run(peer.launcher[0]!, ...peer.launcher.slice(1), "printenv", "BENCH") !== "1\n") {
      throw new Error(`${name} did not set the variable`);
    }
    if (peer) space.peers.add(`${peer.tool} ${peer.version}`);
    return peer ?? [];
  });
}
