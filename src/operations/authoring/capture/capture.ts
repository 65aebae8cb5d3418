// Runs set-up code once, and describes what it did as the content of a definition.
import { realpathSync } from "node:fs";
import { compose, wholeEnvironment } from "../../../core/environ/compose.ts";
import type { DefinitionData } from "../../../core/model/definition.ts";
import { resolveSelection } from "../../../session/resolution.ts";
import type { Session } from "../../../session/session.ts";
import { statOrNothing } from "../../../support/files/inputs.ts";
import { shellNamed } from "../../shell/dialects/shells.ts";
import { exportsOf, loadOf } from "../../shell/exports.ts";
import { aliasStatements } from "../../shell/loaded.ts";
import { checked } from "../draft.ts";
import { capturedCommands } from "./aliases.ts";
import type { Person } from "./personal.ts";
import { failure, runCode, type CaptureShell, type Job } from "./run.ts";
import { scriptsBehind } from "./scripts.ts";
import { capturedEnviron, capturedUnset } from "./variables.ts";

export interface CaptureOptions {
  readonly code: string;
  /** Set-up that is not captured. */
  readonly before: string;
  readonly shell: CaptureShell;
  readonly seconds: number;
}

type Captured = Required<Pick<DefinitionData, "environ" | "unset" | "command">>;

/** A profile may set PATH outright, so the packages are composed over what it leaves. */
async function loadingCode(session: Session, requests: readonly string[], job: Job): Promise<string> {
  if (requests.length === 0) return "";
  const { packages, registries } = await resolveSelection(session, { requests });
  const caller = Object.fromEntries((await runCode({ ...job, before: "", code: "" })).before.variables);
  const context = session.compose(packages, registries, {
    ...session.startOptions("inherit"),
    caller,
    initial: {},
    overrides: {},
  });
  const shell = shellNamed(job.shell);
  const warn = (message: string): void => session.reporter.warn(message);
  const load = loadOf(exportsOf(context, shell, { warn, refuse: ({ message }) => warn(message) }), {});
  const exports = load.difference.map(({ name, after }) => shell.export(name, after));
  return shell.script([...exports, ...aliasStatements(shell, [load])]);
}

function personOf({ HOME, USER }: Job["environment"]): Person {
  return { homes: HOME ? [HOME, ...(statOrNothing(HOME) ? [realpathSync(HOME)] : [])] : [], user: USER };
}

async function capture(session: Session, options: CaptureOptions, requires: readonly string[]): Promise<Captured> {
  const { inputs, reporter } = session;
  const environment = { ...wholeEnvironment(compose([], [], session.startOptions("clean"))), WIZ_CONTEXT: undefined };
  const job = {
    ...options,
    environment,
    searchPath: inputs.environment.PATH,
    cwd: inputs.absolute("."),
    requirements: "",
  };
  const { before, after } = await runCode({ ...job, requirements: await loadingCode(session, requires, job) });

  const scripts = scriptsBehind(job.code, job.shell, job.cwd, before.variables, after.variables);
  const observed = { before, after, scripts, person: personOf(environment) };
  const captured = {
    environ: capturedEnviron(observed, reporter),
    unset: capturedUnset(observed),
    command: capturedCommands(observed, reporter),
  };
  if (before.limits !== after.limits) reporter.warn("the code changes the umask or a limit, which cannot be kept");
  if (Object.values(captured).some((part) => Object.keys(part).length > 0)) return captured;
  const hint = 'Only exported variables and aliases count. A script must be read with "source FILE", not run.';
  throw failure("the code changed nothing that a package can hold", hint);
}

/** What is given, over what the code does once the requirements are loaded. Throws if it fails, hangs or is idle. */
export async function capturedDefinition(
  session: Session,
  given: DefinitionData,
  options: CaptureOptions,
): Promise<DefinitionData> {
  const { environ, unset, command } = await capture(session, options, checked(given).requirements ?? []);
  return {
    ...given,
    environ: { ...environ, ...given.environ },
    unset: unset.filter((name) => !Object.hasOwn(given.environ ?? {}, name)),
    command: { ...command, ...given.command },
  };
}
