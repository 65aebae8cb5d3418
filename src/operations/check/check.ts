import { wholeEnvironment } from "../../core/environ/compose.ts";
import { textOf } from "../../core/environ/value.ts";
import { manifestJob } from "../../session/manifest-job.ts";
import type { Selection } from "../../session/selection.ts";
import type { Session } from "../../session/session.ts";
import { manifestsAbove, manifestsAt, manifestsBelow, noManifest, type Found } from "../../sources/formats/find.ts";
import type { Finding, ManifestJob, Target } from "../../sources/formats/format.ts";
import { writeFirstManifest } from "../../sources/formats/project-deps/init.ts";
import { WizError } from "../../support/errors.ts";
import type { Report } from "./report.ts";

export interface CheckOptions {
  /** Its requests make the environment to look into. With none, that is the caller's. */
  readonly selection: Selection;
  /** How long one probe may take. */
  readonly seconds: number;
  /** Looks at the files alone. */
  readonly validate?: boolean;
  readonly fetch?: boolean;
}

async function targetOf(session: Session, { selection, seconds }: CheckOptions): Promise<Target> {
  const { requests } = selection;
  if (requests.length === 0) return { environment: session.inputs.environment, aliases: new Map(), seconds };
  const catalog = await session.catalog();
  const { packages } = await session.solve(catalog, requests.map(catalog.request));
  const context = session.compose(packages, catalog.registries, {
    ...session.startOptions("clean"),
    occasion: { requests },
  });
  const aliases = [...context.aliases].flatMap(([name, { words }]) =>
    words ? [[name, words.map(textOf)] as const] : [],
  );
  return { environment: wholeEnvironment(context), aliases: new Map(aliases), seconds };
}

function nearby({ inputs, reporter }: Session): Found[] {
  const isOurs = ({ format }: Found): boolean => format !== undefined;
  const above = manifestsAbove(inputs, (message) => reporter.warn(message), isOurs);
  const found = above.length > 0 ? above : manifestsBelow(inputs.absolute("."), inputs);
  if (found.length === 0) throw noManifest("in this folder, above it or below it");
  return found;
}

/** Without a target, it only validates. */
async function reportOn({ file, format }: Found, job: ManifestJob, target: Target | undefined): Promise<Report> {
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  let valid = false;
  let findings: Finding[] | undefined;
  let error: WizError | undefined;
  try {
    const checker = format && !format.check ? (await import("../recipes/check-recipe.ts")).RECIPE_CHECKER : format;
    await checker?.validate?.(file, warn);
    valid = true;
    const variable = (name: string): string | undefined => target?.environment[name] ?? job.variable(name);
    if (target) findings = await checker?.check?.(file, { ...job, variable, warn }, target);
  } catch (thrown) {
    if (!(thrown instanceof WizError)) throw thrown;
    error = thrown;
  }
  return { file, format: format?.name ?? "npm", valid, error, warnings: [...warnings], findings };
}

/** A file that is too broken to tell its format is one more report, so that the others are still checked. */
function foundAt(place: string, session: Session): (Found | Report)[] {
  try {
    return manifestsAt(place, session.inputs, manifestsBelow);
  } catch (error) {
    if (!(error instanceof WizError)) throw error;
    const file = session.inputs.absolute(place);
    return [{ file, format: undefined, valid: false, error, warnings: [], findings: undefined }];
  }
}

/** With no place, it takes the project's manifests or the nearest ones. */
export async function checkManifests(
  session: Session,
  given: readonly string[],
  options: CheckOptions,
): Promise<Report[]> {
  const places = given.length > 0 ? given : (session.settings.paths("manifests") ?? []);
  const found = places.length > 0 ? places.flatMap((place) => foundAt(place, session)) : nearby(session);
  const target = options.validate ? undefined : await targetOf(session, options);
  const job = manifestJob(session, options.selection, options.fetch ? "all" : "missing");
  const reports: Report[] = [];
  for (const entry of found) {
    reports.push("valid" in entry ? entry : await reportOn(entry, job, target));
    session.reporter.progress?.("Checking manifests", reports.length, found.length);
  }
  return reports;
}

export async function initManifest(
  session: Session,
  root: string,
  options: CheckOptions,
): ReturnType<typeof writeFirstManifest> {
  return writeFirstManifest(root, session.inputs, await targetOf(session, options), (text) =>
    session.reporter.warn(text),
  );
}
