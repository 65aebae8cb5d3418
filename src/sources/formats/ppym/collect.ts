import { basename, dirname } from "node:path";
import type { Catalog } from "../../../core/model/catalog.ts";
import { qualify } from "../../../core/model/request.ts";
import { WizError } from "../../../support/errors.ts";
import { statOrNothing } from "../../../support/files/inputs.ts";
import type { ManifestJob } from "../format.ts";
import { NAMESPACE, type Link, type Member } from "./definition.ts";
import type { Dependency, GitSource } from "./dependency.ts";
import { checkoutFolder, fetchCheckout } from "./git.ts";
import { readManifest, withDevelopment, type Manifest } from "./manifest.ts";
import { findInstalled, manifestIn } from "./modules.ts";
import type { Selector } from "./selector.ts";

/** Of two packages with one name and version, the later in this list replaces the other. */
const RANKS = ["registry", "installed", "git", "path", "root"] as const;

/** Finds every package that a root could need. Which of them are taken is the solver's choice. */
class Collector {
  /** By the identity of the manifest's file, so that symbolic links cannot lead on for ever. */
  private readonly found = new Map<string, { manifest: Manifest; rank: number }>();
  private readonly fetched = new Set<string>();
  private readonly root: Manifest;

  constructor(
    file: string,
    private readonly catalog: Catalog,
    private readonly job: ManifestJob,
  ) {
    this.root = this.add(file, "root");
  }

  async members(): Promise<Member[]> {
    const linked = [];
    for (const entry of this.found.values()) {
      const links: Link[] = [];
      for (const dependency of entry.manifest.needs.packages) links.push(await this.link(dependency, entry.manifest));
      linked.push({ entry, links });
    }
    return linked
      .sort((a, b) => a.entry.rank - b.entry.rank)
      .map(({ entry, links }) => ({ manifest: entry.manifest, links }));
  }

  private add(file: string, origin: (typeof RANKS)[number]): Manifest {
    const { dev, ino } = statOrNothing(dirname(file)) ?? {};
    const key = `${dev} ${ino} ${basename(file)}`;
    const read = (): Manifest =>
      origin === "root" && !this.job.options.production ? withDevelopment(readManifest(file)) : readManifest(file);
    const entry = this.found.get(key) ?? { manifest: read(), rank: 0 };
    entry.rank = Math.max(entry.rank, RANKS.indexOf(origin));
    this.found.set(key, entry);
    return entry.manifest;
  }

  private async link(dependency: Dependency, asker: Manifest): Promise<Link> {
    const { name, source } = dependency;
    if (source.kind === "selector") {
      if (name !== this.root.name) this.addCandidates(name, source.selector, asker);
      return { dependency };
    }
    const { inputs } = this.job.session;
    const installed = (): string | undefined => findInstalled(name, asker, this.root, this.job);
    let file: string | undefined;
    try {
      // ppym copies a package without what lies around it, so the path that an installed one names may be gone.
      if (source.kind === "path") file = manifestIn(source.folder, inputs) ?? installed();
      else file = (this.job.fetch === "all" ? undefined : installed()) ?? (await this.checkout(name, source));
    } catch (error) {
      if (!(error instanceof WizError)) throw error;
      return { dependency, lack: error };
    }
    if (file === undefined) {
      const message = `${source.kind === "path" ? source.folder : "its repository"} has no package.json`;
      return { dependency, lack: new WizError(message, { code: "no-manifest", hint: `Correct it in ${asker.file}.` }) };
    }
    const pinned = this.add(file, source.kind);
    if (pinned.name !== name) this.job.warn(`${asker.file} asks for ${name}, but the package there is ${pinned.name}`);
    return { dependency, pinned };
  }

  private addCandidates(name: string, { accepts }: Selector, asker: Manifest): void {
    const installed = findInstalled(name, asker, this.root, this.job);
    if (installed) this.add(installed, "installed");
    for (const { version, source } of this.catalog.shelf(qualify(NAMESPACE, name))?.definitions() ?? []) {
      if (basename(source.file) === "package.json" && accepts(version ?? "")) this.add(source.file, "registry");
    }
  }

  private async checkout(name: string, source: GitSource): Promise<string | undefined> {
    const { fetch, session } = this.job;
    const folder = checkoutFolder(name, source, session.inputs);
    if (!this.fetched.has(folder) && (fetch === "all" || !statOrNothing(folder))) {
      if (fetch === "none") {
        session.inputs.file(folder);
        throw new WizError("it has not been fetched", {
          code: "not-fetched",
          hint: 'Run "wiz check", which fetches it.',
        });
      }
      await fetchCheckout(source, folder, this.job);
      this.fetched.add(folder);
    }
    return manifestIn(folder, session.inputs);
  }
}

/** The root is last. */
export async function collect(file: string, job: ManifestJob): Promise<Member[]> {
  return new Collector(file, await job.session.catalog(), job).members();
}
