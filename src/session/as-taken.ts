// wiz finds and compares by real paths. What it records and shows follows the links through which the user came to the
// working folder, since their targets may differ on the next machine.
import { dirname, join, relative, resolve } from "node:path";
import type { Catalog } from "../core/model/catalog.ts";
import type { Package } from "../core/model/package.ts";
import { splitFormat } from "../sources/settings/registry-path.ts";
import { isInside } from "../support/files/folders.ts";
import type { Inputs } from "../support/files/inputs.ts";
import type { Session } from "./session.ts";

type Respell = (path: string) => string;

interface Placed {
  readonly packages: readonly Package[];
  readonly registries: readonly string[];
}

/** The registries whose whole path somebody wrote out, or that do not depend on the working folder. */
function givenRegistries(session: Session): string[] {
  const { options, settings } = session;
  const setting = settings.entries.get("registry.paths");
  const ofProject = setting?.origin.kind === "project" ? [setting.value].flat().map(String) : undefined;
  const written = [
    ...(options.registries ?? ofProject ?? settings.paths("registry.paths") ?? []),
    ...(options.addRegistries ?? []),
  ];
  return [
    ...written.map((text) => splitFormat(text).path).flatMap((path) => (path.startsWith("/") ? resolve(path) : [])),
    ...session.locations().flatMap(({ path, role }) => (role === "named" || role === "discovered" ? [] : path)),
  ];
}

/** For the paths of a session's registries, and of what lies in them. */
function respelling(session: Session): Respell {
  if (!session.inputs.cameThroughLink) return (path) => path;
  const given = givenRegistries(session);
  return (path) => (given.some((root) => isInside(path, root)) ? path : session.inputs.asTaken(path));
}

/** The catalog, with its registries at the paths by which the user came. */
export function catalogToShow(session: Session): Promise<Catalog> {
  session.respellRegistries(respelling(session));
  return session.catalog();
}

function moved(one: Package, respell: Respell): Package {
  const { definition } = one;
  const source = {
    ...definition.source,
    registry: respell(definition.source.registry),
    file: respell(definition.source.file),
  };
  return source.file === definition.source.file ? one : { ...one, definition: { ...definition, source } };
}

/** A location that climbs out above the link would come to another place by way of it. */
function climbsOut({ definition, variant }: Package, inputs: Inputs): boolean {
  const folder = dirname(definition.source.file);
  return [definition.installRoot, variant?.installLocation ?? definition.installLocation].some(
    (text) => text?.startsWith(".") && join(inputs.asTaken(folder), text) !== inputs.asTaken(join(folder, text)),
  );
}

/** The same packages and registries, by the user's way to them. `within` limits that to one folder. */
export function asTaken<T extends Placed>(session: Session, placed: T, within?: string): T {
  const { inputs } = session;
  if (!inputs.cameThroughLink) return placed;
  const respell: Respell = within
    ? (path) => (isInside(path, within) ? inputs.asTaken(path) : path)
    : respelling(session);
  return {
    ...placed,
    packages: placed.packages.map((one) => (climbsOut(one, inputs) ? one : moved(one, respell))),
    registries: placed.registries.map(respell),
  };
}

/** Undoes `asTaken` within one real folder. */
export function asReal<T extends Placed>({ inputs }: Session, placed: T, within: string): T {
  const taken = inputs.asTaken(within);
  const respell: Respell = (path) => (isInside(path, taken) ? join(within, relative(taken, path)) : path);
  return {
    ...placed,
    packages: placed.packages.map((one) => moved(one, respell)),
    registries: placed.registries.map(respell),
  };
}
