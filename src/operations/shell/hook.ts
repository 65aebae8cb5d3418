// One step of the folder hook: what the shell should hold in the working folder, and what to watch from now on.
import { basename } from "node:path";
import type { Session } from "../../session/session.ts";
import { PROJECT_FILES } from "../../sources/settings/project.ts";
import { Cache } from "../../support/cache/folder.ts";
import { reasonOf } from "../../support/errors.ts";
import { Inputs, type Environment } from "../../support/files/inputs.ts";
import { sha256 } from "../../support/text/digest.ts";
import { printableLine } from "../../support/text/printable.ts";
import type { Shell } from "./dialects/shell.ts";
import type { Load, Transition } from "./loaded.ts";
import { prepare, replacingFolder, toLoad } from "./loading.ts";
import { PROJECT_LINE, hasList, type OpenSession } from "./project.ts";
import { describeChanges } from "./trust/changes.ts";
import type { Content } from "./trust/content.ts";
import { coveredContent } from "./trust/covered.ts";
import { Trust } from "./trust/store.ts";
import { watchStatements, type Watch } from "./watch.ts";

const MAX_NOTICE_LINES = 10;

/** How things stand in the working folder. Nothing is said or loaded twice for the same `state`. */
interface Finding extends Partial<Watch> {
  readonly state: string;
  readonly notice?: string;
  readonly error?: unknown;
  readonly allowed?: { readonly session: Session; readonly project: string; readonly content: Content };
}

export interface HookStep {
  readonly shell: Shell;
  readonly environment: Environment;
  /** What the previous step in this shell left in `_wiz_seen`. */
  readonly lastSeen: string;
  readonly open: OpenSession;
  /** A failure is told, and the step goes on. */
  readonly reporter: { note(message: string): void; fail(error: unknown): unknown };
}

function changeNotice(project: string, changes: readonly string[]): string {
  const more = changes.length > MAX_NOTICE_LINES ? [`and ${changes.length - MAX_NOTICE_LINES} more lines`] : [];
  const lines = [...changes.slice(0, MAX_NOTICE_LINES), ...more].map(
    (line) => `  ${printableLine(line).slice(0, 200)}`,
  );
  return [`wiz: ${project} is not loaded, as the project has changed. To accept that, run: wiz allow`, ...lines].join(
    "\n",
  );
}

async function examine({ open }: HookStep, inputs: Inputs): Promise<Finding> {
  const session = open(inputs);
  const { project } = session.settings;
  if (project === undefined || !hasList(session)) return { state: "" };
  const trust = new Trust(inputs, project);
  if (trust.isDenied) return { state: "", markers: [trust.denial] };
  // Its registries are not even read before the user has shown an interest.
  if (!trust.wasEverAllowed) {
    const notice = `wiz: ${project} is not allowed yet. To load it, run: wiz allow`;
    return { state: project, notice, markers: [trust.folder] };
  }
  const content = await coveredContent(session, project);
  const record = trust.recordOf(content);
  // With the record's time in it, a second `wiz allow` loads afresh.
  const found = { state: `${record} ${inputs.file(record)?.mtimeNs}`, places: content.places, markers: [record] };
  if (trust.allows(content)) return { ...found, allowed: { session, project, content } };
  return { ...found, notice: changeNotice(project, describeChanges(trust.earlier(content) ?? [], content.files)) };
}

async function act(
  { shell, open, reporter }: HookStep,
  transition: Transition,
  finding: Finding,
  seen: string,
): Promise<string[]> {
  let load: Load | undefined;
  if (finding.error) reporter.fail(finding.error);
  else if (finding.notice) reporter.note(finding.notice);
  else if (finding.allowed) {
    const { session, project, content } = finding.allowed;
    try {
      const prepared = await prepare(session, PROJECT_LINE, shell);
      // A file that changed while it was being read has not been allowed. The next prompt says so.
      if (
        (await coveredContent(open(new Inputs(transition.base, session.inputs.folder)), project)).digest ===
        content.digest
      ) {
        load = toLoad(prepared, transition, seen);
        reporter.note(`wiz: loaded ${prepared.marks.WIZ_PROMPT} from ${project}`);
      }
    } catch (error) {
      reporter.fail(error);
    }
  }
  const [dropped] = transition.dropped;
  if (dropped && !finding.allowed && !finding.notice) {
    reporter.note(`wiz: unloaded ${dropped.difference.find(({ name }) => name === "WIZ_PROMPT")?.after}`);
  }
  return transition.statements(shell, load);
}

export async function hookStatements(step: HookStep): Promise<string[]> {
  const { shell, lastSeen } = step;
  const transition = replacingFolder(step.environment);
  const inputs = new Inputs(transition.base);
  const finding = await examine(step, inputs).catch((error: unknown): Finding => ({ state: reasonOf(error), error }));
  const isSettings = (path: string): boolean => [...PROJECT_FILES, "config.toml"].includes(basename(path));
  const settingsFiles = [...inputs.files].flatMap(([path, stats]) => (stats && isSettings(path) ? [path] : []));

  const seen = sha256(finding.state).slice(0, 16);
  const loadedFor = transition.dropped[0]?.folder;
  const isCurrent = (loadedFor ?? lastSeen) === seen;
  const changes = isCurrent ? [] : await act(step, transition, finding, seen);
  const places = [...(finding.places ?? []).slice(0, 1), ...settingsFiles, ...(finding.places ?? [])];
  const cache = Cache.open(inputs.environment);
  return [
    ...changes,
    shell.assign("_wiz_seen", seen),
    ...watchStatements(
      shell,
      { places, markers: finding.markers ?? [] },
      inputs,
      cache instanceof Cache ? cache : undefined,
    ),
  ];
}
