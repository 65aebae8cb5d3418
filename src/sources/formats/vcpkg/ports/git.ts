import { join } from "node:path";
import { WizError } from "../../../../support/errors.ts";
import type { JsonDocument } from "../../../../support/files/json.ts";
import { Field } from "../../field.ts";
import type { ManifestJob } from "../../format.ts";
import type { Port } from "../manifest.ts";
import { writeRevision, type Revision } from "../version.ts";
import { BASELINE_FILE, Baseline, listFile, parseVersions, treeOf, type Registry, type Versions } from "./database.ts";
import type { DeclaredGit } from "./declared.ts";
import { jsonIfThere, unlessDamaged } from "./folder.ts";
import type { History } from "./history.ts";
import { fetchInto, repositoryOf, watchReference, type Repository } from "./repository.ts";

export interface GitSurroundings {
  readonly job: ManifestJob;
  readonly history: History;
  /** The installed tree. */
  readonly tree: string;
  /** A clone of the same repository, whose working files have lists of versions. */
  readonly checkout: string | undefined;
}

/** A registry in a git repository. It is fetched only for what no place on this machine has. */
export class GitRegistry implements Registry {
  readonly label: string;
  private readonly repository: Repository;
  private readonly fetched = new Set<string>();
  private knownLocked: { readonly commit: string | undefined } | undefined;
  private knownTip: { readonly commit: string | undefined } | undefined;

  constructor(
    private readonly declared: DeclaredGit,
    private readonly around: GitSurroundings,
  ) {
    this.repository = repositoryOf(declared, around.job.session.inputs);
    this.label = `the registry ${this.repository.label}`;
  }

  async baseline(): Promise<Baseline> {
    const { baseline, field } = this.declared;
    const { history } = this.around;
    const find = (): Promise<JsonDocument | undefined> => history.baseline(baseline, this.repository);
    const what = `its baseline ${baseline}`;
    const document =
      (await find()) ??
      ((await this.fetch(what)) ? await find() : undefined) ??
      ((await this.fetch(what, `${baseline}:refs/wiz/${baseline}`)) ? await find() : undefined);
    if (document) return new Baseline(document);
    const has = (await history.hasCommit(baseline, this.repository)) ? `${BASELINE_FILE} at` : "commit";
    throw field.fault(`${this.label} has no ${has} ${baseline}`, "Run: vcpkg x-update-baseline");
  }

  async versions(name: string, wanted: Revision): Promise<Versions | undefined> {
    const what = `${name} ${writeRevision(wanted)}`;
    if (this.around.job.fetch === "all") await this.fetch(what);
    let fullest: Versions | undefined;
    for await (const document of this.lists(name, what)) {
      const versions = document && parseVersions(document, (entry) => this.port(name, entry, what));
      if (versions?.get(writeRevision(wanted))) return versions;
      if (versions && versions.all().length > (fullest?.all().length ?? 0)) fullest = versions;
    }
    return fullest;
  }

  /** vcpkg stays with the commit that it last installed from, until that lacks a version. */
  private async *lists(name: string, what: string): AsyncGenerator<JsonDocument | undefined> {
    const { history, checkout, job } = this.around;
    const at = async (commit: string | undefined): Promise<JsonDocument | undefined> =>
      commit ? history.json(`${commit}:${listFile(name)}`, this.repository) : undefined;
    yield at(this.locked());
    yield at(await this.tip());
    if (checkout) yield jsonIfThere(join(checkout, listFile(name)), job.session.inputs);
    yield at(this.declared.baseline);
    if (await this.fetch(what)) yield at(await this.tip());
  }

  private async port(name: string, entry: Field, what: string): Promise<Port> {
    const find = (): Promise<Port | undefined> => this.around.history.port(name, treeOf(entry), this.repository);
    const port = (await find()) ?? ((await this.fetch(what)) ? await find() : undefined);
    if (port) return port;
    const hint = 'If it is a shallow clone, run "git fetch --unshallow" in it. Otherwise correct that "git-tree".';
    throw entry.fault(`${this.label} lacks the files of ${what}`, hint);
  }

  private locked(): string | undefined {
    const { repository, reference } = this.declared;
    const read = (): string | undefined => {
      const lock = jsonIfThere(join(this.around.tree, "vcpkg", "vcpkg-lock.json"), this.around.job.session.inputs);
      const commit = lock && Field.root(lock).get(repository)?.get(reference)?.text();
      return commit?.match(/^[\da-f]{40}$/)?.[0];
    };
    return (this.knownLocked ??= { commit: unlessDamaged(read) }).commit;
  }

  private async tip(): Promise<string | undefined> {
    const { repository, around } = this;
    if (this.knownTip) return this.knownTip.commit;
    watchReference(repository, around.job.session.inputs);
    const commit = (await around.history.read(repository, `${repository.ref}^{commit}`))?.id;
    if (!commit && !repository.isCopy) {
      const reason = `${this.label} has no branch or tag "${repository.ref}"`;
      throw this.declared.field.fault(reason, 'Correct its "reference".');
    }
    return (this.knownTip = { commit }).commit;
  }

  /** Returns whether that may have brought anything. */
  private async fetch(what: string, refspec = `${this.declared.reference}:${this.repository.ref}`): Promise<boolean> {
    const { job, history } = this.around;
    if (!this.repository.isCopy || this.fetched.has(refspec)) return false;
    if (job.fetch === "none") {
      const hint = 'Run "wiz check" or "vcpkg install" in the project: either fetches it.';
      throw new WizError(`${this.label} has not been fetched as far as ${what}`, { code: "not-fetched", hint });
    }
    this.fetched.add(refspec);
    history.close();
    this.knownTip = undefined;
    await fetchInto(this.repository, this.declared.repository, refspec, job.session);
    return true;
  }
}
