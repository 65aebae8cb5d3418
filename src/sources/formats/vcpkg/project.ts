import { dirname, join } from "node:path";
import { WizError } from "../../../support/errors.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { posixQuoteIfNeeded } from "../../../support/text/quote.ts";
import { isFolder } from "../folder.ts";
import type { ManifestJob } from "../format.ts";
import { closureOf, type Closure, type Node } from "./closure.ts";
import { readConfiguration } from "./configuration.ts";
import { readInstalled, type Installed } from "./installed.ts";
import { readManifest, type Manifest } from "./manifest.ts";
import { Ports, portsFolder } from "./ports.ts";
import { loadTriplet, machineTriplet, type Triplet } from "./triplet.ts";
import { compareRevisions, writeRevision, type Revision } from "./version.ts";

/** A manifest, with what it needs and what it has. */
export interface Project extends Closure {
  readonly manifest: Manifest;
  readonly target: Triplet;
  readonly host: Triplet;
  /** The root of the installed tree. */
  readonly tree: string;
  readonly installed: ReadonlyMap<string, Installed>;
  /** vcpkg takes its versions from a baseline, so those that it installed may rightly differ from the folder's. */
  readonly followsBaseline: boolean;
}

/** The version that stands for a node. */
export interface Selected {
  readonly version: Revision;
  /** An overlay or an override chose it, so that `version>=` does not count. */
  readonly isPinned: boolean;
  /** It is in the ports folder or installed. Only an override can name one that is not. */
  readonly exists: boolean;
}

function existing(folder: string, inputs: Inputs): string {
  if (isFolder(folder, inputs)) return folder;
  const hint = "Check --ports, VCPKG_ROOT and the overlays.";
  throw new WizError(`${folder} is not a folder`, { code: "unreadable-file", hint });
}

export function loadProject(file: string, { session, options, variable, warn }: ManifestJob): Project {
  const { inputs } = session;
  const manifest = readManifest(file);
  const configuration = readConfiguration(manifest, inputs);
  const overlays = (given: readonly string[], configured: readonly string[], name: string): string[] => {
    const listed = (variable(name) ?? "").split(":").flatMap((path) => (path ? inputs.absolute(path) : []));
    return [...given, ...configured, ...listed].map((folder) => existing(folder, inputs));
  };
  const named = options.ports ?? variable("VCPKG_ROOT");
  const folder = named ? portsFolder(existing(inputs.absolute(named), inputs), inputs) : undefined;
  const ports = new Ports(
    overlays(options.overlayPorts, configuration.overlayPorts, "VCPKG_OVERLAY_PORTS"),
    folder,
    inputs,
  );

  const sources = {
    overlays: overlays(options.overlayTriplets, configuration.overlayTriplets, "VCPKG_OVERLAY_TRIPLETS"),
    root: folder && dirname(folder),
  };
  const hostName = options.hostTriplet ?? (variable("VCPKG_DEFAULT_HOST_TRIPLET") || machineTriplet(session.system));
  const targetName = options.triplet ?? (variable("VCPKG_DEFAULT_TRIPLET") || hostName);
  const host = loadTriplet(hostName, true, sources, inputs);
  const target = targetName === hostName ? host : loadTriplet(targetName, false, sources, inputs);
  const tree = options.installRoot ?? join(dirname(file), "vcpkg_installed");
  return {
    ...closureOf(manifest, { ...options, ports, target, host, warn }),
    manifest,
    target,
    host,
    tree,
    installed: readInstalled(tree, inputs),
    followsBaseline: manifest.baseline !== undefined || configuration.hasRegistries,
  };
}

export function installedAs({ installed }: Project, { port, triplet }: Node): Installed | undefined {
  return installed.get(`${port.name}:${triplet.name}`);
}

export function selectPorts(project: Project, node: Node): Selected {
  const { port, isOverlay } = node;
  if (isOverlay) return { version: port.version, isPinned: true, exists: true };
  const present = installedAs(project, node)?.version;
  const override = project.manifest.overrides.get(port.name);
  if (!override)
    return { version: (project.followsBaseline && present) || port.version, isPinned: false, exists: true };
  const exists = [port.version, present].some((other) => other && writeRevision(other) === writeRevision(override));
  return { version: override, isPinned: true, exists };
}

/** Undefined if the port's scheme cannot order the two. */
export function reaches({ port }: Node, version: Revision, minimum: Revision): boolean | undefined {
  const order = compareRevisions(port.version.scheme, version, minimum);
  return order === undefined ? undefined : order >= 0;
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
