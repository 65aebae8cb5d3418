import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { noProject } from "../operations/shell/project.ts";
import { isProjectAllowed } from "../operations/shell/trust/consent.ts";
import { contextOf, resolveSelection } from "../session/resolution.ts";
import type { Selection } from "../session/selection.ts";
import { Session } from "../session/session.ts";
import { loadSettings } from "../sources/settings/load.ts";
import { WizError } from "../support/errors.ts";
import { Inputs, statOrNothing } from "../support/files/inputs.ts";
import { plainContext } from "./plain.ts";
import type { Context, LoadOptions, ProjectOptions, ResolveOptions } from "./types.ts";

/** @internal */
export function openSession(options: LoadOptions & ResolveOptions, warnings: string[]): Session {
  const { env = process.env, cwd } = options;
  const inputs = new Inputs({ ...env }, cwd === undefined ? undefined : resolve(cwd));
  const warn = (message: string): void => void warnings.push(message);
  const system = Object.fromEntries(Object.entries(options.system ?? {}).filter(([, text]) => text !== undefined));
  const session = new Session(inputs, loadSettings(inputs, warn), { ...options, system }, { warn });
  session.isAllowed = isProjectAllowed;
  return session;
}

async function contextFor(
  options: LoadOptions & ResolveOptions,
  select: (session: Session) => Selection,
): Promise<Context> {
  const warnings: string[] = [];
  const session = openSession(options, warnings);
  const resolution = await resolveSelection(session, select(session));
  return plainContext(contextOf(session, resolution, options.start ?? "clean"), warnings);
}

/** As `wiz use --lock FILE` does. It reads no registry. */
export function contextFromLock(file: string, options: LoadOptions & ResolveOptions = {}): Promise<Context> {
  return contextFor(options, ({ inputs }) => ({ requests: [], lock: inputs.absolute(file) }));
}

/** As `wiz use` does in a folder: with the list, the manifests and the lock of the project around it. */
export async function contextFromProject(folder: string, options: ProjectOptions = {}): Promise<Context> {
  const given = resolve(options.cwd ?? "", folder);
  if (!statOrNothing(given)?.isDirectory()) {
    throw new WizError(`${given} is not a folder`, { code: "no-project", hint: "Name a project's folder." });
  }
  return contextFor({ ...options, cwd: realpathSync(given) }, ({ settings, inputs }) => {
    if (settings.project === undefined) throw noProject(inputs);
    return { requests: [], noLock: options.noLock };
  });
}
