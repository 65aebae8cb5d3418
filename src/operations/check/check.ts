import { wholeEnvironment } from "../environ/compose.ts";
import { textOf } from "../environ/value.ts";
import { WizError, usageError } from "../errors.ts";
import { manifestsAbove, manifestsAt, manifestsBelow, noManifest, type Found } from "../formats/find.ts";
import { isFolder } from "../formats/folder.ts";
import type { Finding, Job, Target } from "../formats/format.ts";
import { writeFirstManifest } from "../formats/project-deps/init.ts";
import { parseRequest } from "../model/request.ts";
import { printableLine } from "../text/printable.ts";
import type { Call } from "./call.ts";
import { passes, printReports, type Report } from "./check-report.ts";
import { manifestJob } from "./manifest-options.ts";
import { print, printJson } from "./output.ts";

const DEFAULT_SECONDS = 20;

/** The caller's own environment, or the one that `--with` asks for. */
async function targetOf(call: Call): Promise<Target> {
  const seconds = call.number("timeout") ?? DEFAULT_SECONDS;
  const requests = call.list("with").map(parseRequest);
  if (requests.length === 0) return { environment: call.inputs.environment, aliases: new Map(), seconds };
  const { session } = call;
  const catalog = await session.catalog();
  const { packages } = await session.solve(catalog, requests);
  const context = session.compose(packages, catalog.registries, session.startOptions("clean"));
  const aliases = [...context.aliases].flatMap(([name, { words }]) =>
    words ? [[name, words.map(textOf)] as const] : [],
  );
  return { environment: wholeEnvironment(context), aliases: new Map(aliases), seconds };
}

function nearby(call: Call): Found[] {
  const { inputs, reporter } = call;
  const isOurs = ({ format }: Found): boolean => format !== undefined;
  const above = manifestsAbove(inputs, (message) => reporter.warn(message), isOurs);
  const found = above.length > 0 ? above : manifestsBelow(inputs.absolute("."), inputs);
  if (found.length === 0) throw noManifest("in this folder, above it or below it");
  return found;
}

/** Without a target, it only validates. */
async function reportOn({ file, format }: Found, job: Job, target: Target | undefined): Promise<Report> {
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  let valid = false;
  let findings: Finding[] | undefined;
  let error: WizError | undefined;
  try {
    await format?.validate(file, warn);
    valid = true;
    const variable = (name: string): string | undefined => target?.environment[name] ?? job.variable(name);
    if (target) findings = await format?.check(file, { ...job, variable, warn }, target);
  } catch (thrown) {
    if (!(thrown instanceof WizError)) throw thrown;
    error = thrown;
  }
  return { file, format: format?.name ?? "npm", valid, error, warnings: [...warnings], findings };
}

/** A file that is too broken to tell its format is one more report, so that the others are still checked. */
function foundAt(place: string, call: Call): (Found | Report)[] {
  try {
    return manifestsAt(place, call.inputs, manifestsBelow);
  } catch (error) {
    if (!(error instanceof WizError)) throw error;
    const file = call.inputs.absolute(place);
    return [{ file, format: undefined, valid: false, error, warnings: [], findings: undefined }];
  }
}

export async function checkManifests(call: Call): Promise<number> {
  const places = call.words.length > 0 ? call.words : (call.settings.paths("manifests") ?? []);
  const found = places.length > 0 ? places.flatMap((place) => foundAt(place, call)) : nearby(call);
  const target = call.flag("validate") ? undefined : await targetOf(call);
  const job = manifestJob(call, call.flag("fetch") ? "all" : "missing");
  const reports: Report[] = [];
  for (const entry of found) {
    reports.push("valid" in entry ? entry : await reportOn(entry, job, target));
    call.reporter.progress("Checking manifests", reports.length, found.length);
  }
  await printReports(call, reports);
  return reports.every(passes) ? 0 : 1;
}

export async function initManifest(call: Call): Promise<number> {
  const { inputs, reporter, words } = call;
  const root = inputs.absolute(words[0] ?? ".");
  if (words.length > 1 || !isFolder(root, inputs)) {
    const hint = "For this command, --init takes no NAME=VALUE. For example: wiz check --init .";
    throw usageError(`--init needs one folder, not "${words.join(" ")}"`, hint);
  }
  const written = await writeFirstManifest(root, inputs, await targetOf(call), (message) => reporter.warn(message));
  if (call.flag("json")) printJson(written);
  else print(printableLine(written.file));
  const count = written.modules.length;
  reporter.note(
    count === 0 ? "The sources import no outside module." : `Now give a "status" to each module in it (${count}).`,
  );
  return 0;
}
