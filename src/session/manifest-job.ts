import type { ManifestJob, ManifestOptions } from "../sources/formats/format.ts";
import type { Selection } from "./selection.ts";
import type { Session } from "./session.ts";

/** An option that is not given comes from the format's table in the settings, which serves every command. */
function manifestOptions({ settings }: Session, selection: Selection): ManifestOptions {
  const given = { ...selection.defaults?.manifestOptions, ...selection.manifestOptions };
  const key = (name: string, table = "vcpkg"): string => `${table}.${name.replaceAll("-", "_")}`;
  const flag = (name: string, table?: string): boolean => name in given || (settings.flag(key(name, table)) ?? false);
  const text = (name: string): string | undefined => given[name]?.at(-1) ?? settings.text(key(name));
  const path = (name: string): string | undefined => given[name]?.at(-1) ?? settings.path(key(name));
  const paths = (name: string): readonly string[] => given[name] ?? settings.paths(key(name)) ?? [];
  return {
    features: given.feature?.length ? given.feature : (settings.list(key("features")) ?? []),
    noDefaultFeatures: flag("no-default-features"),
    triplet: text("triplet"),
    hostTriplet: text("host-triplet"),
    ports: path("ports"),
    overlayPorts: paths("overlay-ports"),
    overlayTriplets: paths("overlay-triplets"),
    installRoot: path("install-root"),
    allowUnsupported: flag("allow-unsupported"),
    production: flag("production", "ppym"),
    testing: flag("testing", "project_deps"),
  };
}

export function manifestJob(session: Session, selection: Selection, fetch: ManifestJob["fetch"]): ManifestJob {
  session.keepExamplesOut();
  return {
    session,
    options: manifestOptions(session, selection),
    fetch,
    variable: (name) => session.inputs.variable(name),
    warn: (message) => session.reporter.warn(message),
  };
}
