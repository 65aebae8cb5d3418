import { availableParallelism } from "node:os";
import { dirname } from "node:path";
import { SYSTEM_PATH } from "../../../core/environ/start.ts";
import { keyOf, parseVersion } from "../../../core/model/version.ts";
import type { Session } from "../../../session/session.ts";
import { runProgram } from "../../../support/programs/run.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import type { Installation } from "./describe.ts";
import { findPrograms } from "./find.ts";
import type { Tool } from "./tools.ts";

const PATIENCE_SECONDS = 20;
const MAX_OUTPUT_BYTES = 65_536;

type Probe = { readonly version: string } | { readonly fault: string; readonly ran: boolean };

/** Asks a program for its version, in an environment as clean as the one that it will be launched in. */
async function probe(tool: Tool, program: string, home: string | undefined): Promise<Probe> {
  const result = await runProgram(program, tool.versionArgs, {
    // Without GOTOOLCHAIN, go may download another version of itself.
    environment: { PATH: `${dirname(program)}:${SYSTEM_PATH}`, HOME: home, GOTOOLCHAIN: "local" },
    options: { cwd: "/", all: true, timeout: PATIENCE_SECONDS * 1000, maxBuffer: MAX_OUTPUT_BYTES },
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

/** One installation of each version of each tool, newest first. Of two with one version, the first found counts. */
export async function survey(
  { inputs, reporter }: Session,
  tools: readonly Tool[],
  known: (tool: Tool) => readonly string[],
): Promise<Installation[]> {
  const found = tools.flatMap((tool) => findPrograms(tool, inputs, known(tool)).map((program) => ({ tool, program })));
  const probes: Probe[] = [];
  const waiting = found.entries();
  let done = 0;
  const work = async (): Promise<void> => {
    for (const [i, { tool, program }] of waiting) {
      probes[i] = await probe(tool, program, inputs.home());
      reporter.progress?.("Asking tools for their versions", ++done, found.length);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));

  const installations = new Map<string, Installation>();
  for (const [i, { tool, program }] of found.entries()) {
    const result = probes[i]!;
    if ("fault" in result) reporter[result.ran ? "info" : "warn"]?.(`skipped ${program}: ${result.fault}`);
    else {
      const key = `${tool.identifier} ${keyOf(result.version)}`;
      if (!installations.has(key)) installations.set(key, { tool, program, version: result.version });
    }
  }
  return [...installations.values()].sort(
    (a, b) => byCodePoint(a.tool.identifier, b.tool.identifier) || byCodePoint(keyOf(b.version), keyOf(a.version)),
  );
}
