import type { Job, ManifestOptions } from "../formats/format.ts";
import type { Call } from "./call.ts";
import type { Options } from "./command.ts";

/** For every command that reads manifests. */
export const MANIFEST_OPTIONS: Options = {
  ports: { value: "DIR", describe: "vcpkg: the ports folder. The default is that of VCPKG_ROOT" },
  feature: { value: "NAME", describe: "vcpkg: turn on a feature of the project. Repeat it for more" },
  "no-default-features": { describe: "vcpkg: leave the project's default features off" },
  triplet: { value: "NAME", describe: "vcpkg: the target, such as x64-linux-dynamic" },
  "host-triplet": { value: "NAME", describe: "vcpkg: the triplet of host dependencies" },
  "overlay-ports": { value: "DIR", describe: "vcpkg: a port, or a folder of ports, that comes first" },
  "overlay-triplets": { value: "DIR", describe: "vcpkg: a folder of triplet files" },
  "install-root": { value: "DIR", describe: "vcpkg: the installed tree, if it is not beside the manifest" },
  "allow-unsupported": { describe: 'vcpkg: only warn of a "supports" that is false' },
  production: { describe: "ppym: omit the development dependencies" },
  testing: { describe: "project-deps: also require the modules for testing" },
};

/** For the commands that run a ppym package's scripts. */
export const SCRIPT_OPTIONS: Options = {
  with: { value: "REQUEST", describe: "Add this request to the scripts' environment. Repeat it for more" },
  production: { describe: "Omit the development dependencies" },
};

/** An option that is not given comes from the format's table in the settings, which serves every command. */
function manifestOptions(call: Call): ManifestOptions {
  const { settings, inputs } = call;
  const key = (name: string, table = "vcpkg"): string => `${table}.${name.replaceAll("-", "_")}`;
  const flag = (name: string, table?: string): boolean => call.flag(name) || (settings.flag(key(name, table)) ?? false);
  const text = (name: string): string | undefined => call.text(name) ?? settings.text(key(name));
  const path = (name: string): string | undefined => {
    const given = call.text(name);
    return given === undefined ? settings.path(key(name)) : inputs.absolute(given);
  };
  const paths = (name: string): string[] =>
    (call.paths(name) ?? settings.paths(key(name)) ?? []).map((entry) => inputs.absolute(entry));
  return {
    features: call.list("feature").length > 0 ? call.list("feature") : (settings.list(key("features")) ?? []),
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

export function manifestJob(call: Call, fetch: Job["fetch"]): Job {
  return {
    session: call.session,
    options: manifestOptions(call),
    fetch,
    variable: (name) => call.inputs.variable(name),
    warn: (message) => call.reporter.warn(message),
  };
}
