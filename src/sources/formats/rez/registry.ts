// What the rest of wiz calls. docs/from-rez.md describes the whole.
import { join } from "node:path";
import type { Package } from "../../../core/model/package.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { namesIn } from "../../../support/files/listing.ts";
import { describeProblem, type Registry } from "../../registry/open.ts";
import type { Problem } from "../../registry/scan.ts";
import type { Sealing } from "../../registry/seal.ts";
import type { FormatSession } from "../format.ts";
import { RezScript } from "./commands/script.ts";
import { RezLayer } from "./layer.ts";
import { revived } from "./locked.ts";
import { SEAL_NAME } from "./repository/index-file.ts";
import { familyNames, listFamily, placeOf } from "./repository/layout.ts";
import { Repository } from "./repository/repository.ts";
import { readRezSettings, type RezSettings } from "./site/settings.ts";
import { RezConvention } from "./solving/convention.ts";

/** What all the repositories of one session share. */
interface Site {
  readonly settings: RezSettings;
  readonly convention: RezConvention;
  readonly script: RezScript;
}

const sites = new WeakMap<FormatSession, Site>();

function siteOf(session: FormatSession): Site {
  let site = sites.get(session);
  if (!site) {
    const settings = readRezSettings(session);
    site = { settings, convention: new RezConvention(settings), script: new RezScript(session, settings) };
    sites.set(session, site);
  }
  return site;
}

/** The repositories that rez's own settings name, lowest layer first. As in rez, one that is missing is no fault. */
export function ownRegistries(session: FormatSession): string[] {
  const named = [...new Set(siteOf(session).settings.packagesPath())];
  const found = named.filter((path) => session.inputs.owner(path)?.isDirectory());
  if (found.length === 0) {
    session.reporter.warn(
      `rez's settings name no repository that exists (${named.join(", ")}). Set REZ_PACKAGES_PATH or REZ_CONFIG_FILE.`,
    );
  }
  return found.reverse();
}

export async function sealing(): Promise<Sealing> {
  return (await import("./repository/seal.ts")).sealing;
}

export function placesIn(root: string, inputs: Inputs): { files: string[]; folders: string[] } {
  const files = [`${root}/${SEAL_NAME}`].filter((seal) => inputs.file(seal));
  const folders = [root, `${root}/${SEAL_NAME}`];
  for (const place of familyNames(root).flatMap((name) => placeOf(root, name, inputs) ?? [])) {
    const listing = listFamily(root, place);
    folders.push(...[place.path, ...listing.seen.keys()].map((path) => `${root}/${path}`));
    for (const { file } of listing.files) {
      const included = join(root, file, "../.rez/include");
      files.push(`${root}/${file}`, ...namesIn(included).map((name) => `${included}/${name}`));
    }
  }
  for (const path of [...files, ...folders]) inputs.file(path);
  return { files, folders };
}

export function revive(locked: Package, session: FormatSession, mayRun: boolean): Package {
  return revived(locked, { ...siteOf(session), session, mayRun });
}

export function openRegistry(root: string, session: FormatSession, mayRun: boolean): Registry {
  const { settings, convention, script } = siteOf(session);
  const found = new Map<string, Problem>();
  let isExamined = false;
  const onProblem = (problem: Problem): void => {
    const text = describeProblem(root, problem);
    if (!found.has(text) && !isExamined) session.reporter.warn(`skipped ${text}`);
    found.set(text, problem);
  };
  const repository = new Repository(root, {
    session,
    settings,
    mayRun,
    requests: () => convention.requests,
    onProblem,
  });
  convention.forgetters.push(() => repository.forgetLate());
  script.repositories.set(root, repository);
  return {
    layer: new RezLayer(repository, convention, script, settings.excludes),
    sealed: repository.isSealed,
    problems: [],
    examine() {
      isExamined = true;
      repository.all();
      return [...found.values()];
    },
  };
}
