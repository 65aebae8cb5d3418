import { dirname } from "node:path";
import { SYSTEM_PATH } from "../../../core/environ/start.ts";
import { parseVersion } from "../../../core/model/version.ts";
import type { Tool } from "./tools.ts";

const PATIENCE_SECONDS = 20;
const MAX_OUTPUT_BYTES = 65_536;

export type Probe = { readonly version: string } | { readonly fault: string; readonly ran: boolean };

/** Asks a program for its version, in an environment as clean as the one that it will be launched in. */
export async function probe(tool: Tool, program: string, home: string | undefined): Promise<Probe> {
  const { execa } = await import("execa");
  const result = await execa(program, tool.versionArgs, {
    cwd: "/",
    extendEnv: false,
    // Without GOTOOLCHAIN, go may download another version of itself.
    env: { PATH: `${dirname(program)}:${SYSTEM_PATH}`, HOME: home, GOTOOLCHAIN: "local" },
    stdin: "ignore",
    all: true,
    reject: false,
    timeout: PATIENCE_SECONDS * 1000,
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  const output = result.all ?? "";
  const said = output.trim().split("\n")[0]!.slice(0, 200);
  if (result.timedOut) return { fault: `it gave no version in ${PATIENCE_SECONDS} seconds`, ran: false };
  if (result.failed) return { fault: `it fails in a clean environment${said && `: ${said}`}`, ran: false };
  const written = tool.versionPattern.exec(output)?.[1] ?? "";
  const version = parseVersion(written.replace("_", ".").replace(/-?(nightly|ea|git|pre)$/, ".dev0"));
  return version
    ? { version: version.text }
    : { fault: `it names no version of ${tool.identifier}: ${said}`, ran: true };
}
