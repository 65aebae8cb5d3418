import { existsSync } from "node:fs";
import { contribution } from "../../core/environ/contribution.ts";
import { currentRecord, currentScene } from "../../session/current.ts";
import type { Session } from "../../session/session.ts";
import { WizError } from "../../support/errors.ts";
import { byCodePoint } from "../../support/text/order.ts";

export interface Current {
  readonly wiz: string | null;
  readonly registries: { path: string; exists: boolean }[];
  readonly packages: { id: string; description: string | null; registry: string | null; file: string | null }[];
  readonly aliases: { name: string; command: string; package: string }[];
  readonly environ: (readonly [name: string, text: string | null])[];
}

/** The environment that wiz runs in. The values are those that the caller has now. */
export async function describeCurrent(session: Session): Promise<Current> {
  const record = currentRecord(session);
  if (!record) {
    const hint = 'Start one with "wiz use REQUEST". "wiz use --view REQUEST" describes one without starting it.';
    throw new WizError("this is not a wiz environment: WIZ_CONTEXT is not set", { code: "no-context", hint });
  }
  const scene = await currentScene(session, record);
  const caller = session.inputs.environment;
  const defined = new Map(scene.packages.map(({ id, definition }) => [id, definition]));
  const registries = record.registries.map((path) => ({ path, exists: existsSync(path) }));
  const packages = record.packages.map((id) => ({
    id,
    description: defined.get(id)?.description ?? null,
    registry: defined.get(id)?.source.registry ?? null,
    file: defined.get(id)?.source.file ?? null,
  }));
  const parts = scene.packages.map(contribution);
  const aliases = [...new Map(parts.flatMap((part) => [...part.aliases]))]
    .map(([name, alias]) => ({ name, command: alias.text, package: alias.package.id }))
    .sort((a, b) => byCodePoint(a.name, b.name));
  const names = [...new Set(parts.flatMap((part) => [...part.environ.keys(), ...part.unset]))].sort(byCodePoint);
  const environ = names.map((name) => [name, Object.hasOwn(caller, name) ? caller[name]! : null] as const);
  return { wiz: caller.WIZ_VERSION ?? null, registries, packages, aliases, environ };
}
