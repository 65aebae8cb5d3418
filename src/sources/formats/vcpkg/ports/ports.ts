import { join } from "node:path";
import { isRecord } from "../../../../support/data.ts";
import { FileError } from "../../../../support/errors.ts";
import type { Inputs } from "../../../../support/files/inputs.ts";
import { didYouMean, nearest } from "../../../../support/text/near.ts";
import type { Field } from "../../field.ts";
import { namesIn } from "../../folder.ts";
import type { ManifestJob } from "../../format.ts";
import type { Dependency, Manifest, Port } from "../manifest.ts";
import { writeRevision, type Revision } from "../version.ts";
import { builtinRegistry, type Root } from "./builtin.ts";
import type { Baseline, Listed, Registry } from "./database.ts";
import { routeOf, type Declared, type Routes } from "./declared.ts";
import { filesystemRegistry } from "./filesystem.ts";
import { jsonIfThere, portIn } from "./folder.ts";
import { GitRegistry } from "./git.ts";
import { History } from "./history.ts";

const MAIN_REPOSITORY = "https://github.com/microsoft/vcpkg";
const IS_MAIN_REPOSITORY = /^(https:\/\/github\.com\/|git@github\.com:)microsoft\/vcpkg(\.git)?\/?$/i;
const ROOT_HINT = "Give --ports DIR, or set VCPKG_ROOT.";
const MOST_NAMED = 8;

/** The version that a port starts at. Only one from a baseline can be raised. */
export interface Start {
  readonly port: Port;
  readonly origin: "overlay" | "override" | "baseline" | "folder";
}

export interface PortSources {
  readonly overlays: readonly string[];
  readonly root: Root | undefined;
  readonly routes: Routes;
  readonly overrides: Manifest["overrides"];
  /** The installed tree. */
  readonly tree: string;
}

/** A version that its registry does not list. */
export class Unlisted extends FileError {}

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}

/** The overlays, the registries and the ports folder. Each is read only as far as it is asked. Close it after use. */
export class Ports {
  private readonly inputs: Inputs;
  private readonly singles = new Map<string, Port | undefined>();
  private readonly registries = new Map<Declared, Registry>();
  private readonly baselines = new Map<Registry, Promise<Baseline> | Baseline>();
  private readonly entries = new Map<string, Promise<Listed>>();
  private readonly versions = new Map<Listed, Promise<Port>>();
  private history: History | undefined;

  constructor(
    private readonly sources: PortSources,
    private readonly job: ManifestJob,
  ) {
    this.inputs = job.session.inputs;
  }

  async start(dependency: Dependency): Promise<Start> {
    const { name, field } = dependency;
    const overlaid = this.inOverlay(name);
    if (overlaid) return { port: overlaid, origin: "overlay" };
    const override = this.sources.overrides.get(name);
    if (override) return { port: await this.at(dependency, override, override.field), origin: "override" };
    const registry = this.registryOf(dependency);
    if (!registry) return { port: this.inFolder(dependency), origin: "folder" };

    const baseline = await remembered(this.baselines, registry, () => registry.baseline());
    const version = baseline.get(name);
    if (version) return { port: await this.at(dependency, version, field), origin: "baseline" };
    const hint = this.suggest(name, baseline.names()) ?? "If the port is newer, run: vcpkg x-update-baseline";
    throw field.fault(`there is no port "${name}" in the baseline of ${registry.label}`, hint);
  }

  /** Exactly that version. `asker` is the place that names it. */
  async at(dependency: Dependency, version: Revision, asker: Field): Promise<Port> {
    const entry = await this.listed(dependency, version, asker);
    return remembered(this.versions, entry, () => readListed(dependency.name, entry));
  }

  /** As `at`, without reading the version's files. */
  listed(dependency: Dependency, version: Revision, asker: Field): Promise<Listed> {
    const key = `${dependency.name} ${writeRevision(version)}`;
    return remembered(this.entries, key, () => this.lookUp(dependency, version, asker));
  }

  close(): void {
    this.history?.close();
  }

  private async lookUp(dependency: Dependency, version: Revision, asker: Field): Promise<Listed> {
    const { name } = dependency;
    const written = writeRevision(version);
    const registry = this.registryOf(dependency);
    if (!registry) {
      const port = this.inFolder(dependency);
      if (writeRevision(port.version) === written) return { version: port.version, read: () => port };
      throw withoutBaseline(port, written, asker);
    }
    const versions = await registry.versions(name, version);
    const entry = versions?.get(written);
    if (entry) return entry;
    throw unlisted(`${registry.label} has no ${name} ${written}`, versions?.all() ?? [], written, asker);
  }

  private inOverlay(name: string): Port | undefined {
    for (const overlay of this.sources.overlays) {
      const single = remembered(this.singles, overlay, () => portIn(overlay, this.inputs));
      const port = single ?? portIn(join(overlay, name), this.inputs, { inFolder: true });
      if (port?.name === name) return port;
    }
    return undefined;
  }

  private inFolder({ name, field }: Dependency): Port {
    const folder = this.sources.root?.ports;
    if (folder === undefined) throw field.fault(`there is no ports folder in which to find "${name}"`, ROOT_HINT);
    const port = portIn(join(folder, name), this.inputs, { inFolder: true });
    if (port) return port;
    const hint = "Update that folder, or add the port with --overlay-ports DIR.";
    throw field.fault(
      `there is no port "${name}" in ${folder}`,
      this.suggest(name, namesIn(folder, this.inputs)) ?? hint,
    );
  }

  private suggest(name: string, names: readonly string[]): string | undefined {
    const overlaid = this.sources.overlays.flatMap((folder) => namesIn(folder, this.inputs));
    return didYouMean(nearest(name, [...overlaid, ...names]));
  }

  private registryOf({ name, field }: Dependency): Registry | undefined {
    const declared = routeOf(this.sources.routes, name);
    if (declared !== null) return declared && remembered(this.registries, declared, () => this.open(declared));
    const hint = 'Add it to the "packages" of one, or give a "default-registry" that is not null.';
    throw field.fault(`no registry takes the port "${name}"`, hint);
  }

  private open(declared: Declared): Registry {
    const { job, inputs } = this;
    const { root, tree } = this.sources;
    if (declared.kind === "filesystem") return filesystemRegistry(declared, inputs);
    const history = (this.history ??= new History(root?.path, job));
    if (declared.kind === "git") {
      const checkout = IS_MAIN_REPOSITORY.test(declared.repository) ? root?.path : undefined;
      return new GitRegistry(declared, { job, history, tree, checkout });
    }
    if (!root) throw declared.field.fault("there is no clone of vcpkg in which to find the baseline", ROOT_HINT);
    // A vcpkg that was installed without its ports says so here.
    const bundle = jsonIfThere(join(root.path, "vcpkg-bundle.json"), inputs)?.value;
    if (!isRecord(bundle) || bundle.usegitregistry !== true) return builtinRegistry(declared, root, history, inputs);
    return this.open({ ...declared, kind: "git", repository: MAIN_REPOSITORY, reference: "HEAD" });
  }
}

async function readListed(name: string, entry: Listed): Promise<Port> {
  const port = await entry.read();
  const [found, listed] = [`${port.name} ${writeRevision(port.version)}`, `${name} ${writeRevision(entry.version)}`];
  if (found === listed) return port;
  const reason = `this is ${found}, which its registry lists as ${listed}`;
  throw new FileError(port.file, undefined, reason, "Correct the registry, or use another version.");
}

export function withoutBaseline({ name, version }: Port, wanted: string, asker: Field): FileError {
  const reason = `the project wants ${name} ${wanted}, but the ports folder has ${writeRevision(version)}`;
  return asker.fault(reason, "Other versions need a baseline. Run: vcpkg x-update-baseline --add-initial-baseline");
}

function unlisted(reason: string, known: readonly string[], wanted: string, asker: Field): Unlisted {
  const alike = known.filter((version) => version.startsWith(wanted.split("#")[0]!));
  const some = [...new Set([...alike, ...known])].slice(0, MOST_NAMED).join(", ");
  const has = `It has ${some}${known.length > MOST_NAMED ? " and more" : ""}. Name one of them`;
  const lacks = "It has no version of that port. Put the port in an overlay";
  const { file, line } = asker.fault(reason);
  return new Unlisted(file, line, reason, `${some ? has : lacks}, or bring the registry up to date.`);
}
