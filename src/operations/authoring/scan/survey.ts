import { availableParallelism } from "node:os";
import { keyOf } from "../../../core/model/version.ts";
import type { Session } from "../../../session/session.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import type { Installation } from "./describe.ts";
import { findPrograms } from "./find.ts";
import { probe, type Probe } from "./probe.ts";
import type { Tool } from "./tools.ts";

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
