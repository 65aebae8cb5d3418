import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Inputs } from "../../../../support/files/inputs.ts";
import { posixQuoteIfNeeded } from "../../../../support/text/quote.ts";
import type { Field } from "../../field.ts";
import { writeRevision } from "../version.ts";
import { BASELINE_FILE, Baseline, listFile, parseVersions, treeOf, type Registry } from "./database.ts";
import type { DeclaredBuiltin } from "./declared.ts";
import { jsonIfThere, portIn } from "./folder.ts";
import type { History, Store } from "./history.ts";
import { sharedGitFolder } from "./repository.ts";

/** vcpkg's own folder. */
export interface Root {
  readonly path: string;
  readonly ports: string;
}

function isPartial(gitFolder: string): boolean {
  const packs = join(gitFolder, "objects", "pack");
  return existsSync(packs) && readdirSync(packs).some((name) => name.endsWith(".promisor"));
}

/** Why a clone lacks something of the past, and how to get it. */
function absence(what: string, root: string, clone: Store | undefined, inputs: Inputs): [string, string] {
  if (!clone) return [`${root} is no git clone, so it lacks ${what}`, "Set VCPKG_ROOT or --ports to a clone of vcpkg."];
  const gitFolder = sharedGitFolder(clone.gitFolder, inputs);
  const fetch = `git -C ${posixQuoteIfNeeded(clone.label)} fetch`;
  if (existsSync(join(gitFolder, "shallow"))) {
    return [`${clone.label} is a shallow clone, and lacks ${what}`, `Get its history with: ${fetch} --unshallow`];
  }
  if (isPartial(gitFolder)) {
    const hint = `"vcpkg install" fetches what the project needs. For all of it, run: ${fetch} --refetch --no-filter`;
    return [`${clone.label} is a partial clone, and lacks ${what}`, hint];
  }
  return [`${clone.label} lacks ${what}`, `If that is newer than the clone, run: ${fetch}`];
}

/** The clone of vcpkg. Its lists of versions are its working files, and the rest is in its history. */
export function builtinRegistry(declared: DeclaredBuiltin, root: Root, history: History, inputs: Inputs): Registry {
  const { baseline, field } = declared;
  const { clone } = history;
  const lacking = (at: Field, what: string): Error => at.fault(...absence(what, root.path, clone, inputs));
  return {
    label: root.path,
    async baseline() {
      const document = await history.baseline(baseline, clone);
      if (document) return new Baseline(document);
      const isTooOld = (await history.hasCommit(baseline, clone)) && !(clone && isPartial(clone.gitFolder));
      if (!isTooOld) throw lacking(field, `the baseline ${baseline}`);
      throw field.fault(`the commit ${baseline} has no ${BASELINE_FILE}`, "Run: vcpkg x-update-baseline");
    },
    versions(name, wanted) {
      const document = jsonIfThere(join(root.path, listFile(name)), inputs);
      if (!document) {
        const port = portIn(join(root.ports, name), inputs, { inFolder: true });
        if (!port) return undefined;
        const only = writeRevision(port.version);
        return {
          all: () => [only],
          get: (text) => (text === only ? { version: port.version, read: () => port } : undefined),
        };
      }
      return parseVersions(document, async (entry) => {
        const port = await history.port(name, treeOf(entry), clone);
        if (!port) throw lacking(entry, `the files of ${name} ${writeRevision(wanted)}`);
        return port;
      });
    },
  };
}
