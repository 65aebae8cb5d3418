import { join } from "node:path";
import { WizError } from "../../../../support/errors.ts";
import { ancestors } from "../../../../support/files/folders.ts";
import type { Inputs } from "../../../../support/files/inputs.ts";
import { parseJson, type JsonDocument } from "../../../../support/files/json.ts";
import { decodeText } from "../../../../support/files/text.ts";
import { isFolder } from "../../folder.ts";
import type { ManifestJob } from "../../format.ts";
import { toPort, type Port } from "../manifest.ts";
import { BASELINE_FILE } from "./database.ts";
import { PORT_FILES, jsonIfThere, portIn, unlessDamaged } from "./folder.ts";
import { ObjectReader, type GitObject } from "./objects.ts";

/** A repository to read from. */
export interface Store {
  readonly gitFolder: string;
  /** Stands before the name of an object in messages. */
  readonly label: string;
}

function registriesCache({ session: { inputs }, variable }: ManifestJob): string | undefined {
  const named = variable("X_VCPKG_REGISTRIES_CACHE");
  if (named) {
    if (named.startsWith("/") && isFolder(named, inputs)) return named;
    const message = `X_VCPKG_REGISTRIES_CACHE is ${named}, which is not the absolute path of a folder`;
    throw new WizError(message, { code: "no-folder", hint: "Correct it, or unset it." });
  }
  const [base, home] = [variable("XDG_CACHE_HOME"), inputs.home()];
  return base?.startsWith("/") ? join(base, "vcpkg", "registries") : home && join(home, ".cache/vcpkg/registries");
}

/**
 * Old files of registries, from wherever this machine has them: what vcpkg unpacked, then each repository. An id stands
 * for the same bytes everywhere, so any place will do for any registry.
 */
export class History {
  /** The clone that the vcpkg root is, or lies in. */
  readonly clone: Store | undefined;
  private readonly inputs: Inputs;
  private readonly cache: string | undefined;
  private readonly readers = new Map<string, ObjectReader>();

  constructor(
    private readonly root: string | undefined,
    job: ManifestJob,
  ) {
    this.inputs = job.session.inputs;
    this.cache = registriesCache(job);
    const top = root && ancestors(root).find((folder) => this.inputs.owner(join(folder, ".git")));
    this.clone = top ? { gitFolder: join(top, ".git"), label: top } : undefined;
  }

  async baseline(commit: string, own: Store | undefined): Promise<JsonDocument | undefined> {
    const kept = this.root && join(this.root, "buildtrees/versioning_/baselines", commit, "baseline.json");
    const unpacked = kept && unlessDamaged(() => jsonIfThere(kept, this.inputs));
    return unpacked || this.json(`${commit}:${BASELINE_FILE}`, own);
  }

  async port(name: string, tree: string, own: Store | undefined): Promise<Port | undefined> {
    const shelves = [
      this.root && join(this.root, "buildtrees/versioning_/versions", name),
      this.cache && join(this.cache, "git-trees"),
    ];
    for (const shelf of shelves) {
      const port = shelf && isFolder(shelf, this.inputs) && unlessDamaged(() => portIn(join(shelf, tree), this.inputs));
      if (port) return port;
    }
    for (const [file, parse] of PORT_FILES) {
      const found = await this.find(`${tree}:${file}`, own);
      if (found) return toPort(parse(decodeText(found.bytes, found.file), found.file), { inFolder: false });
    }
    return undefined;
  }

  async json(name: string, own: Store | undefined): Promise<JsonDocument | undefined> {
    const found = await this.find(name, own);
    return found && parseJson(decodeText(found.bytes, found.file), found.file);
  }

  async hasCommit(commit: string, own: Store | undefined): Promise<boolean> {
    return (await this.find(`${commit}^{commit}`, own)) !== undefined;
  }

  /** From that repository alone, as a branch's name must be. */
  async read({ gitFolder }: Store, name: string): Promise<GitObject | undefined> {
    if (!this.inputs.owner(gitFolder)) return undefined;
    if (!this.readers.has(gitFolder)) this.readers.set(gitFolder, new ObjectReader(gitFolder, this.inputs.environment));
    return this.readers.get(gitFolder)!.read(name);
  }

  close(): void {
    for (const reader of this.readers.values()) reader.close();
  }

  private *stores(own: Store | undefined): Generator<Store> {
    if (own) yield own;
    if (this.clone && this.clone !== own) yield this.clone;
    if (!this.cache) return;
    const folder = join(this.cache, "git");
    // Each fetch of vcpkg's rewrites this file, and may bring what is missing now.
    this.inputs.file(join(folder, ".git", "FETCH_HEAD"));
    yield { gitFolder: join(folder, ".git"), label: folder };
  }

  private async find(name: string, own: Store | undefined): Promise<{ bytes: Buffer; file: string } | undefined> {
    for (const store of this.stores(own)) {
      const object = await this.read(store, name).catch((error: unknown) => {
        // Another's repository only saves a fetch, and may be broken, as a submodule is that was copied by itself.
        if (store === own || !(error instanceof WizError) || error.code === "no-git") throw error;
      });
      if (object) return { bytes: object.bytes, file: `${store.label}@${name}` };
    }
    return undefined;
  }
}
