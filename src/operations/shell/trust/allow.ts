import { FileError, WizError } from "../../errors.ts";
import { findProject } from "../../settings/project.ts";
import { posixQuoteIfNeeded } from "../../shell/posix.ts";
import type { Load } from "../../shell/loaded.ts";
import { printableLine } from "../../text/printable.ts";
import { describeChanges } from "../../trust/changes.ts";
import { Trust } from "../../trust/store.ts";
import type { Call } from "../call.ts";
import { print, styled } from "../output.ts";
import { printTable } from "../table.ts";
import { coveredContent } from "./covered.ts";
import { setUpAdvice } from "./integration.ts";
import { prepare, replacingFolder, toLoad } from "./loading.ts";
import { hasList, namedFolder, noProject, projectCall } from "./project.ts";

function printChanges(lines: readonly string[]): void {
  if (lines.length === 0) return;
  print(styled("bold", "Since it was last allowed"));
  for (const line of lines.map(printableLine)) {
    print(line.startsWith("  +") ? styled("green", line) : line.startsWith("  -") ? styled("red", line) : line);
  }
  print();
}

async function printLoad(
  packages: readonly string[],
  { difference, aliases }: Load,
  set: ReadonlySet<string>,
): Promise<void> {
  const variables = difference
    .filter(({ name }) => set.has(name))
    .map(({ name, before, after, list }) => [name, list && before ? after.replace(before, () => `$${name}`) : after]);
  const commands = Object.entries(aliases).map(([name, words]) => [name, words.map(posixQuoteIfNeeded).join(" ")]);
  const tables: [string[], string[][]][] = [
    [["Package"], packages.map((id) => [id])],
    [["Variable", "Value"], variables],
    [["Alias", "Command"], commands],
  ];
  for (const [position, [titles, rows]] of tables.filter(([, rows]) => rows.length > 0).entries()) {
    if (position > 0) print();
    await printTable(
      titles.map((title) => ({ title })),
      rows,
    );
  }
}

export async function allow(outer: Call): Promise<number> {
  const transition = replacingFolder(outer);
  const call = projectCall(outer, transition, namedFolder(outer));
  const { project } = call.settings;
  if (project === undefined) throw noProject(call.inputs);
  if (!hasList(call)) {
    throw new WizError(`${project} asks for no package`, {
      code: "no-project",
      hint: 'Add a list such as: use = ["maya"]',
    });
  }
  const trust = new Trust(call.inputs, project);
  const content = await coveredContent(call, project);
  const earlier = trust.earlier(content);
  if (earlier) printChanges(describeChanges(earlier, content.files));

  const prepared = await prepare(call);
  const { packages, setBy, variables } = prepared.context;
  const shown = [...variables.own.keys()].filter((name) => setBy.has(name) || !/^WIZ_(VERSION|CONTEXT)$/.test(name));
  await printLoad(
    packages.map(({ id }) => id),
    toLoad(prepared, transition),
    new Set(shown),
  );
  if (outer.given("dry-run")) return 0;
  trust.allow(content);
  call.reporter.note(`\nAllowed ${project}.`);
  if (!outer.inputs.environment._WIZ_SHELL)
    call.reporter.note(`It loads in a shell that has the folder hook. ${setUpAdvice(outer)}`);
  return 0;
}

export function deny(outer: Call): number {
  const call = projectCall(outer, replacingFolder(outer), namedFolder(outer));
  const project = projectFileOf(call);
  if (project === undefined) throw noProject(call.inputs);
  new Trust(call.inputs, project).deny();
  outer.reporter.note(`Denied ${project}.`);
  return 0;
}

/** Trust can be withdrawn from a project file that no longer parses. */
function projectFileOf({ inputs }: Call): string | undefined {
  try {
    return findProject(inputs, () => undefined)?.file;
  } catch (error) {
    if (error instanceof FileError) return error.file;
    throw error;
  }
}
