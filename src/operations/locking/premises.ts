import { asksTheSame, placesOf, toAsked } from "../lock/asked.ts";
import { NO_START, type Lock, type LockedStart } from "../lock/lock.ts";
import type { Pins } from "../lock/pins.ts";
import { Call } from "./call.ts";
import { currentStart, projectAsked } from "./locked.ts";
import { MANIFEST_OPTIONS } from "./manifest-options.ts";
import { projectLockPath } from "./selection.ts";
import { wanted, type Wanted } from "./wanted.ts";

/** What one run of `wiz lock` is to resolve. */
export interface Job {
  readonly premises: Omit<Lock, "registries" | "packages">;
  readonly want: Wanted;
  /** It is the project's own lock, which is shared through version control. */
  readonly ofProject: boolean;
}

/** Whether the command line says what to lock, so that neither the project nor an earlier lock does. */
export function namesPackages(call: Call, words: readonly string[]): boolean {
  return words.length > 0 || call.given("manifest");
}

function manifestOptionsOf(call: Call, revised: Lock | undefined): Lock["manifestOptions"] {
  const entries = Object.entries(MANIFEST_OPTIONS).flatMap(([name, { value }]) => {
    const given = call.line.options.get(name)?.map((word) => (value === "DIR" ? call.inputs.absolute(word) : word));
    const words = given ?? revised?.manifestOptions[name];
    return words ? [[name, words] as const] : [];
  });
  return Object.fromEntries(entries);
}

/** A project's lock takes nothing from the settings, which differ between those who share it. */
function startFor(call: Call, ofProject: boolean, revised: Lock | undefined): LockedStart {
  const start = currentStart(call);
  const init = { ...revised?.start.init, ...(ofProject && !call.given("init") ? {} : start.init) };
  return { ...(ofProject ? NO_START : start), init };
}

/** `revised` is the lock that is checked or updated. What it was made from carries over. */
export async function jobFor(call: Call, file: string, words: readonly string[], revised?: Lock): Promise<Job> {
  const atProject = file === projectLockPath(call);
  const explicit = namesPackages(call, words);
  const repeated = explicit || atProject ? undefined : revised;
  const requests = repeated?.requests ?? words;
  const places = repeated ? placesOf(repeated) : call.paths("manifest");
  const manifestOptions = manifestOptionsOf(call, revised);

  const options = new Map([...call.line.options, ...Object.entries(manifestOptions)]);
  if (repeated && places?.length) options.set("manifest", places);
  const asker =
    options.size === call.line.options.size
      ? call
      : new Call({ ...call.line, options }, call.inputs, call.importBundle);
  const want = await wanted(asker, requests);

  const asked = await (explicit || repeated ? toAsked(requests, places ?? [], call.inputs) : projectAsked(call));
  const ofProject = atProject && asksTheSame(asked, await projectAsked(call));
  const premises = {
    ...asked,
    manifestOptions,
    ignoreImplicit: call.flag("ignore-implicit") || (revised?.ignoreImplicit ?? false),
    system: call.session.system,
    start: startFor(call, ofProject, revised),
  };
  return { premises, want, ofProject };
}

export async function resolveLock({ session }: Call, { premises, want }: Job, prefer?: Pins): Promise<Lock> {
  const { catalog, requests } = want;
  const { packages } = await session.solve(catalog, requests, { ignoreImplicit: premises.ignoreImplicit, prefer });
  return { ...premises, registries: catalog.registries, packages };
}
