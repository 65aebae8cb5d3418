// One step of the folder hook: what the shell should hold in the working folder, and what to watch from now on.
import { basename } from "node:path";
import type { Session } from "../../session/session.ts";
import { PROJECT_FILES } from "../../sources/settings/project.ts";
import { Cache } from "../../support/cache/folder.ts";
import { reasonOf } from "../../support/errors.ts";
import { Inputs, type Environment } from "../../support/files/inputs.ts";
import { sha256 } from "../../support/text/digest.ts";
import { printable, printableLine } from "../../support/text/printable.ts";
import { posixQuote } from "../../support/text/quote.ts";
import type { Shell } from "./dialects/shell.ts";
import { dropSteps, loadSteps, namesIn, put, spareSteps, type Answer } from "./kept-code.ts";
import type { Transition } from "./loaded.ts";
import { prepare, replacingFolder, toLoad } from "./loading.ts";
import { PROJECT_LINE, hasList, type OpenSession } from "./project.ts";
import { describeChanges } from "./trust/changes.ts";
import type { Content } from "./trust/content.ts";
import { coveredContent } from "./trust/covered.ts";
import { Trust } from "./trust/store.ts";
import { watchStatements, type Watch } from "./watch.ts";

const UNLOADED = "wiz: unloaded ";
const MAX_NOTICE_LINES = 10;
/** Their paths must fit in a plan. */
const MAX_PROVED = 1500;

/** How things stand in the working folder. Nothing is said or loaded twice for the same `state`. */
interface Finding extends Partial<Watch> {
  readonly state: string;
  readonly notice?: string;
  readonly error?: unknown;
  readonly allowed?: { readonly session: Session; readonly project: string; readonly content: Content };
}

export interface HookAnswer extends Answer {
  /** What it depends on, apart from the shell's state. */
  readonly inputs: Inputs;
  /** Tells the user what the statements do. */
  readonly note?: string | undefined;
}

export interface HookStep {
  readonly shell: Shell;
  readonly environment: Environment;
  /** What the previous step in this shell left in `_wiz_seen`. */
  readonly lastSeen: string;
  readonly open: OpenSession;
  /** A failure is told, and the step goes on. */
  readonly reporter: { shows(level: "warning"): boolean; fail(error: unknown): unknown };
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
  if (session.options.noCache) inputs.unprovable = "no cache is used";
  const { project } = session.settings;
  if (project === undefined || !hasList(session)) return { state: "" };
  const trust = new Trust(inputs, project);
  // Each answer of the user's changes this folder, and with it the proof of a kept plan.
  inputs.file(trust.folder);
  if (trust.isDenied) return { state: "", markers: [trust.denial] };
  // Its registries are not even read before the user has shown an interest.
  if (!trust.wasEverAllowed) {
    const notice = `wiz: ${project} is not allowed yet. To load it, run: wiz allow`;
    return { state: project, notice, places: [trust.folder] };
  }
  // Nor are those that a project file names which has changed since.
  const unknown = trust.unknownText();
  if (unknown) {
    inputs.unprovable ??= "the project has changed";
    const state = [project, ...unknown].join("\n");
    return { state, notice: changeNotice(project, unknown), places: [project, trust.folder] };
  }
  const content = await coveredContent(session, project);
  for (const path of content.places.slice(0, MAX_PROVED)) inputs.file(path);
  if (content.places.length > MAX_PROVED) inputs.unprovable ??= "the project has too many files";
  const record = trust.recordOf(content);
  // With the record's time in it, a second `wiz allow` loads afresh.
  const found = { state: `${record} ${inputs.file(record)?.mtimeNs}`, places: content.places, markers: [record] };
  if (trust.allows(content)) return { ...found, allowed: { session, project, content } };
  inputs.unprovable ??= "the project has changed";
  return { ...found, notice: changeNotice(project, describeChanges(trust.earlier(content) ?? [], content.files)) };
}

/** What changes in a shell that has not yet seen this finding. */
type Action = Omit<HookAnswer, "inputs">;

function noteStep({ reporter }: HookStep, note: string): string {
  return `_wiz_note=${posixQuote(reporter.shows("warning") ? printable(note) : "")}`;
}

function unload(step: HookStep, transition: Transition, { notice }: Partial<Finding>): Action {
  const mark = transition.dropped[0]?.difference.find(({ name }) => name === "WIZ_PROMPT")?.after;
  const said = notice ? noteStep(step, notice) : `[ -z "$_wiz_changed" ] || ${noteStep(step, UNLOADED)}`;
  return {
    statements: transition.statements(step.shell),
    note: notice ?? (mark ? UNLOADED + mark : undefined),
    steps: [
      ...dropSteps(["project"]),
      "_wiz_record",
      notice ? said : `${said}; _wiz_note=\${_wiz_note:+$_wiz_note$_wiz_dropped}`,
      "_wiz_warns=1",
    ],
  };
}

async function act(step: HookStep, transition: Transition, finding: Finding, seen: string): Promise<Action> {
  const { shell, open, reporter } = step;
  if (finding.error) reporter.fail(finding.error);
  if (!finding.allowed) return unload(step, transition, finding);
  const { session, project, content } = finding.allowed;
  try {
    const prepared = await prepare(session, PROJECT_LINE, shell);
    const { digest } = await coveredContent(open(new Inputs(transition.base, session.inputs.folder)), project);
    // A file that changed while it was being read has not been allowed. The next prompt says so.
    if (digest === content.digest) {
      const load = toLoad(prepared, transition, seen);
      const note = `wiz: loaded ${prepared.marks.WIZ_PROMPT} from ${project}`;
      const steps = loadSteps(["project"], prepared, load);
      const statements = transition.statements(shell, load);
      return { statements, note, steps: steps && [...steps, noteStep(step, note)], names: namesIn(prepared) };
    }
  } catch (error) {
    reporter.fail(error);
  }
  return { statements: transition.statements(shell) };
}

export async function hookAnswer(step: HookStep): Promise<HookAnswer> {
  const { shell, lastSeen } = step;
  const transition = replacingFolder(step.environment);
  const inputs = new Inputs(transition.base);
  const finding = await examine(step, inputs).catch((error: unknown): Finding => ({ state: reasonOf(error), error }));
  if (finding.error) inputs.unprovable ??= "the project cannot be read";
  const isSettings = (path: string): boolean => [...PROJECT_FILES, "config.toml"].includes(basename(path));
  const settingsFiles = [...inputs.files].flatMap(([path, stats]) => (stats && isSettings(path) ? [path] : []));

  const seen = sha256(finding.state).slice(0, 16);
  const isCurrent = (transition.dropped[0]?.folder ?? lastSeen) === seen;
  // Where there is nothing to load, the steps for another shell cost nothing to work out.
  const idle = { statements: [], steps: finding.allowed ? ["exit 1"] : unload(step, transition, finding).steps };
  const action: Action = isCurrent ? idle : await act(step, transition, finding, seen);
  const places = [...(finding.places ?? []).slice(0, 1), ...settingsFiles, ...(finding.places ?? [])];
  const cache = Cache.open(inputs.environment);
  const watch = { places, markers: finding.markers ?? [] };
  const watching = [
    shell.assign("_wiz_seen", seen),
    shell.assign("_wiz_parting", step.reporter.shows("warning") ? UNLOADED : ""),
    ...watchStatements(shell, watch, inputs, cache instanceof Cache ? cache : undefined),
  ];
  return {
    ...action,
    inputs,
    statements: [...action.statements, ...watching],
    steps: action.steps && [
      ...spareSteps(["project"], inputs),
      `case \${_wiz_project:-\${1-}$_wiz_field} in ${seen}"$_wiz_field"*) ;; *)`,
      ...action.steps,
      "esac",
      put(watching),
    ],
  };
}
