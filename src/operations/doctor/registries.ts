import { someOf } from "../../core/resolve/unmet.ts";
import type { OpenedRegistry, Session } from "../../session/session.ts";
import { describeProblem } from "../../sources/registry/open.ts";
import { sealChanges } from "../../sources/registry/seal.ts";
import { counted } from "../../support/text/counted.ts";
import { posixQuoteIfNeeded } from "../../support/text/quote.ts";
import { fault, fromWarning, ok, orBroken, type Diagnosis } from "./diagnosis.ts";

/** From here on, looking at the files takes longer than all the rest of a repeated launch. */
const MANY_DEFINITIONS = 500;
const MAX_PROBLEMS = 10;

function sealFaults({ path }: OpenedRegistry, { reporter }: Session): Diagnosis[] {
  const changes = sealChanges(path, (done, total) => reporter.progress?.(`Checking ${path}`, done, total));
  if (changes.length === 0) return [];
  const files = someOf(
    changes.map((one) => `${one.path} is ${one.change}`),
    3,
  );
  return [
    fault(
      "registry",
      "broken",
      `launches use the seal of ${path}, but ${files}`,
      `Run: wiz index ${posixQuoteIfNeeded(path)}`,
    ),
  ];
}

async function checkRegistry(registry: OpenedRegistry, session: Session): Promise<Diagnosis[]> {
  const { path, role, format, sealed, layer, problems } = registry;
  const count = layer.names().reduce((sum, name) => sum + layer.stack(name)!.definitions().length, 0);
  const found = problems
    .slice(0, MAX_PROBLEMS)
    .map(({ hint, ...problem }) =>
      fault(
        "registry",
        "warning",
        `skipped ${describeProblem(path, problem).slice(0, -1)}`,
        hint ?? "Correct it, or remove it.",
      ),
    );
  if (problems.length > MAX_PROBLEMS) {
    const message = `${path} has ${problems.length - MAX_PROBLEMS} more files that are skipped`;
    found.push(fault("registry", "warning", message, '"wiz analyze" lists them all.'));
  }
  if (sealed && !format) found.push(...(await orBroken("registry", () => sealFaults(registry, session))));
  if (!sealed && !format && count >= MANY_DEFINITIONS) {
    const message = `each launch looks at the ${count} definitions in ${path}`;
    found.push(fault("speed", "warning", message, `Seal it: wiz index ${posixQuoteIfNeeded(path)}`));
  }
  const traits = [role, format, sealed && "sealed"].filter(Boolean).join(", ");
  const isWell = !found.some(({ status }) => status === "broken");
  return [...(isWell ? [ok("registry", `${path} (${traits}) has ${counted(count, "definition")}`)] : []), ...found];
}

/** `warnings` collects what the session warns of. */
export async function checkRegistries(session: Session, warnings: string[]): Promise<Diagnosis[]> {
  const locations = session.locations();
  const cure = 'Make or mount it, or take it out of the settings. "wiz config registry" shows where it is named.';
  const warned = warnings.splice(0);
  const found: Diagnosis[] = [];
  for (const { written, lacks } of session.settings.writtenPaths("registry.paths") ?? []) {
    if (!lacks) continue;
    const text = `${written} is left out, as ${lacks} is not set`;
    // The session warns of it only if no other registry remains.
    const at = warned.findIndex((warning) => warning.endsWith(text));
    const [warning] = at < 0 ? [] : warned.splice(at, 1);
    found.push(fault("registry", warning ? "broken" : "note", warning ?? text, `Set ${lacks} to use it.`));
  }
  found.push(...warned.map((text) => fromWarning("registry", text, cure, "broken")));
  if (locations.some(({ role }) => role === "example") && !session.options.examples) {
    const first = 'Make your first package with "wiz new" or "wiz scan", or name one in registry.paths.';
    return [...found, fault("registry", "note", "there is no registry, so the examples stand in", first)];
  }
  for (const registry of await session.registries()) found.push(...(await checkRegistry(registry, session)));
  return [...found, ...warnings.splice(0).map((text) => fromWarning("registry", text, "Check its files."))];
}
