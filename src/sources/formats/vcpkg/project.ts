import { dirname, join } from "node:path";
import { WizError } from "../../../support/errors.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { posixQuoteIfNeeded } from "../../../support/text/quote.ts";
import { isFile, isFolder } from "../folder.ts";
import type { ManifestJob } from "../format.ts";
import { closureOf, type Closure, type Node } from "./closure.ts";
import { readConfiguration } from "./configuration.ts";
import { readInstalled, type Installed } from "./installed.ts";
import { readManifest, type Manifest } from "./manifest.ts";
import type { Root } from "./ports/builtin.ts";
import { portsFolder } from "./ports/folder.ts";
import { Ports } from "./ports/ports.ts";
import { keyOf } from "./choice.ts";
import { loadTriplet, machineTriplet, type Triplet } from "./triplet.ts";

/** A manifest, with what it needs and what it has. */
export interface Project extends Closure {
  readonly manifest: Manifest;
  readonly target: Triplet;
  readonly host: Triplet;
  /** The root of the installed tree. */
  readonly tree: string;
  readonly installed: ReadonlyMap<string, Installed>;
}

function existing(folder: string, inputs: Inputs): string {
  if (isFolder(folder, inputs)) return folder;
  const hint = "Check --ports, VCPKG_ROOT and the overlays.";
  throw new WizError(`${folder} is not a folder`, { code: "unreadable-file", hint });
}

/** Takes a folder of ports, or the vcpkg root, which need not have one. */
function rootAt(path: string, inputs: Inputs): Root {
  const ports = portsFolder(path, inputs);
  const isBare = ports === path && isFile(join(path, ".vcpkg-root"), inputs);
  return isBare ? { path, ports: join(path, "ports") } : { path: dirname(ports), ports };
}

export async function loadProject(file: string, job: ManifestJob): Promise<Project> {
  const { session, options, variable, warn } = job;
  const { inputs } = session;
  const manifest = readManifest(file);
  const configuration = readConfiguration(manifest, inputs, warn);
  const overlays = (given: readonly string[], configured: readonly string[], name: string): string[] => {
    const listed = (variable(name) ?? "").split(":").flatMap((path) => (path ? inputs.absolute(path) : []));
    return [...given, ...configured, ...listed].map((folder) => existing(folder, inputs));
  };
  const named = options.ports ?? variable("VCPKG_ROOT");
  const root = named ? rootAt(existing(inputs.absolute(named), inputs), inputs) : undefined;
  const tree = options.installRoot ?? join(dirname(file), "vcpkg_installed");
  const overlaid = overlays(options.overlayPorts, configuration.overlayPorts, "VCPKG_OVERLAY_PORTS");
  const { routes } = configuration;
  const ports = new Ports({ overlays: overlaid, root, routes, overrides: manifest.overrides, tree }, job);

  const sources = {
    overlays: overlays(options.overlayTriplets, configuration.overlayTriplets, "VCPKG_OVERLAY_TRIPLETS"),
    root: root?.path,
  };
  const hostName = options.hostTriplet ?? (variable("VCPKG_DEFAULT_HOST_TRIPLET") || machineTriplet(session.system));
  const targetName = options.triplet ?? (variable("VCPKG_DEFAULT_TRIPLET") || hostName);
  const host = loadTriplet(hostName, true, sources, inputs);
  const target = targetName === hostName ? host : loadTriplet(targetName, false, sources, inputs);
  const closure = await closureOf(manifest, { ...options, ports, target, host, warn }).finally(() => ports.close());
  return { ...closure, manifest, target, host, tree, installed: readInstalled(tree, inputs) };
}

export function installedAs({ installed }: Project, { port, triplet }: Node): Installed | undefined {
  return installed.get(keyOf(port.name, triplet));
}

/** The command that makes the installed tree what the manifest asks for. */
export function installCommand({ target, host }: Project, { options }: ManifestJob): string {
  const features = options.features.flatMap((text) => text.split(","));
  return [
    ...["vcpkg", "install", `--triplet=${target.name}`],
    ...(options.hostTriplet === undefined ? [] : [`--host-triplet=${host.name}`]),
    ...features.map((name) => `--x-feature=${name}`),
    ...(options.noDefaultFeatures ? ["--x-no-default-features"] : []),
    ...options.overlayPorts.map((folder) => `--overlay-ports=${folder}`),
    ...options.overlayTriplets.map((folder) => `--overlay-triplets=${folder}`),
    ...(options.installRoot === undefined ? [] : [`--x-install-root=${options.installRoot}`]),
    ...(options.allowUnsupported ? ["--allow-unsupported"] : []),
  ]
    .map(posixQuoteIfNeeded)
    .join(" ");
}
