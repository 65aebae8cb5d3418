import { namedByProject } from "../../../session/consent.ts";
import { findProject } from "../../../sources/settings/project.ts";
import { splitFormat } from "../../../sources/settings/registry-path.ts";
import { FileError, WizError } from "../../../support/errors.ts";
import { Inputs } from "../../../support/files/inputs.ts";
import { prepare, replacingFolder, toLoad } from "../loading.ts";
import { PROJECT_LINE, hasList, namedFolder, noProject, type OpenSession } from "../project.ts";
import type { Load } from "../state.ts";
import { describeChanges } from "./changes.ts";
import { coveredContent } from "./covered.ts";
import { Trust } from "./store.ts";

/** What the user is shown before a project is allowed. */
export interface Review {
  readonly project: string;
  /** Since it was last allowed. */
  readonly changes: readonly string[];
  /** What it would set, if it asks for anything. Throws if it cannot be loaded, or has code that may not run. */
  load(mayRun: boolean): Promise<{ packages: string[]; load: Load; shown: Set<string> } | undefined>;
  allow(): void;
}

/** `place` names the project's folder or file. */
export async function reviewProject(outer: Inputs, place: string | undefined, open: OpenSession): Promise<Review> {
  const transition = replacingFolder(outer.environment);
  const session = open(new Inputs(transition.base, namedFolder(outer, place)));
  const { project } = session.settings;
  if (project === undefined) throw noProject(session.inputs);
  const namesCode = namedByProject(session).some((named) => splitFormat(named).format !== undefined);
  if (!hasList(session) && !namesCode) {
    const hint = 'Add a list such as: use = ["maya"]';
    throw new WizError(`${project} asks for no package`, { code: "no-project", hint });
  }
  const trust = new Trust(session.inputs, project);
  const content = await coveredContent(session, project);
  const earlier = trust.earlier(content);
  return {
    project,
    changes: earlier ? describeChanges(earlier, content.files) : [],
    async load(mayRun) {
      if (!hasList(session)) return undefined;
      if (mayRun) session.isAllowed = () => Promise.resolve(true);
      const prepared = await prepare(session, PROJECT_LINE);
      const { packages, setBy, variables } = prepared.context;
      const shown = [...variables.own.keys()].filter(
        (name) => setBy.has(name) || !/^WIZ_(VERSION|CONTEXT)$/.test(name),
      );
      return { packages: packages.map(({ id }) => id), load: toLoad(prepared, transition), shown: new Set(shown) };
    },
    allow: () => trust.allow(content),
  };
}

/** Returns the project file. */
export function denyProject(outer: Inputs, place: string | undefined): string {
  const inputs = new Inputs(replacingFolder(outer.environment).base, namedFolder(outer, place));
  const project = projectFileOf(inputs);
  if (project === undefined) throw noProject(inputs);
  new Trust(inputs, project).deny();
  return project;
}

/** Trust can be withdrawn from a project file that no longer parses. */
function projectFileOf(inputs: Inputs): string | undefined {
  try {
    return findProject(inputs, () => undefined)?.file;
  } catch (error) {
    if (error instanceof FileError) return error.file;
    throw error;
  }
}
