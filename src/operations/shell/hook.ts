// One step of the folder hook: what the shell should hold in the working folder, and what to watch from now on.
import { basename } from "node:path";
import { Cache } from "../../cache/folder.ts";
import { reasonOf } from "../../errors.ts";
import { PROJECT_FILES } from "../../settings/project.ts";
import type { Load, Transition } from "../../shell/loaded.ts";
import type { Shell } from "../../shell/shell.ts";
import { watchStatements, type Watch } from "../../shell/watch.ts";
import { sha256 } from "../../text/digest.ts";
import { printableLine } from "../../text/printable.ts";
import { describeChanges } from "../../trust/changes.ts";
import type { Content } from "../../trust/content.ts";
import { Trust } from "../../trust/store.ts";
import type { Call } from "../call.ts";
import { coveredContent } from "./covered.ts";
import { prepare, replacingFolder, toLoad } from "./loading.ts";
import { hasList, projectCall } from "./project.ts";

const MAX_NOTICE_LINES = 10;

/** How things stand in the working folder. Nothing is said or loaded twice for the same `state`. */
interface Finding extends Partial<Watch> {
  readonly state: string;
  readonly notice?: string;
  readonly error?: unknown;
  readonly allowed?: { readonly project: string; readonly content: Content };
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

async function examine(call: Call): Promise<Finding> {
  const { project } = call.settings;
  if (project === undefined || !hasList(call)) return { state: "" };
  const trust = new Trust(call.inputs, project);
  if (trust.isDenied) return { state: "", markers: [trust.denial] };
  // Its registries are not even read before the user has shown an interest.
  if (!trust.wasEverAllowed) {
    const notice = `wiz: ${project} is not allowed yet. To load it, run: wiz allow`;
    return { state: project, notice, markers: [trust.folder] };
  }
  const content = await coveredContent(call, project);
  const record = trust.recordOf(content);
  // With the record's time in it, a second `wiz allow` loads afresh.
  const found = { state: `${record} ${call.inputs.file(record)?.mtimeNs}`, places: content.places, markers: [record] };
  if (trust.allows(content)) return { ...found, allowed: { project, content } };
  return { ...found, notice: changeNotice(project, describeChanges(trust.earlier(content) ?? [], content.files)) };
}

async function act(
  call: Call,
  shell: Shell,
  transition: Transition,
  finding: Finding,
  seen: string,
): Promise<string[]> {
  let load: Load | undefined;
  if (finding.error) call.reporter.fail(finding.error);
  else if (finding.notice) call.reporter.note(finding.notice);
  else if (finding.allowed) {
    const { project, content } = finding.allowed;
    try {
      const prepared = await prepare(call, shell);
      // A file that changed while it was being read has not been allowed. The next prompt says so.
      if ((await coveredContent(projectCall(call, transition), project)).digest === content.digest) {
        load = toLoad(prepared, transition, seen);
        call.reporter.note(`wiz: loaded ${prepared.marks.WIZ_PROMPT} from ${project}`);
      }
    } catch (error) {
      call.reporter.fail(error);
    }
  }
  const [dropped] = transition.dropped;
  if (dropped && !finding.allowed && !finding.notice) {
    call.reporter.note(`wiz: unloaded ${dropped.difference.find(({ name }) => name === "WIZ_PROMPT")?.after}`);
  }
  return transition.statements(shell, load);
}

/** `lastSeen` is what the previous step in this shell left in `_wiz_seen`. */
export async function hookStatements(outer: Call, shell: Shell, lastSeen: string): Promise<string[]> {
  const transition = replacingFolder(outer);
  const call = projectCall(outer, transition);
  const finding = await examine(call).catch((error: unknown): Finding => ({ state: reasonOf(error), error }));
  const { inputs } = call;
  const isSettings = (path: string): boolean => [...PROJECT_FILES, "config.toml"].includes(basename(path));
  const settingsFiles = [...inputs.files].flatMap(([path, stats]) => (stats && isSettings(path) ? [path] : []));

  const seen = sha256(finding.state).slice(0, 16);
  const loadedFor = transition.dropped[0]?.folder;
  const isCurrent = (loadedFor ?? lastSeen) === seen;
  const changes = isCurrent ? [] : await act(call, shell, transition, finding, seen);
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
