import { closeSync, lstatSync, openSync, rmSync } from "node:fs";
import { join } from "node:path";
import { WizError, systemErrorCode } from "../../../support/errors.ts";
import { writeAtomically } from "../../../support/files/atomic.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { GitFailure, git } from "../../../support/programs/git.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import type { Target, Warn } from "../format.ts";
import { PATIENT_SECONDS, findPython } from "../python.ts";
import { FILE_NAME } from "./format.ts";
import { identityOf } from "./identity.ts";
import { UNDECIDED } from "./manifest.ts";

const INSTALLED = "###-3RD-PARTY-###";

interface Imports {
  /** The folder of the standard library. */
  readonly base: string;
  readonly modules: { readonly name: string; readonly installed: boolean }[];
  readonly unreadable: readonly { readonly file: string; readonly reason: string }[];
}

function alreadyThere(file: string): WizError {
  return new WizError(`${file} already exists`, { code: "file-exists", hint: "Edit it, or move it away first." });
}

function noImports(reason: string): WizError {
  const hint = "Put a working Python on PATH, or choose one with --with REQUEST.";
  return new WizError(`cannot read the imports: ${reason}`, { code: "no-python", hint });
}

/** Null outside a repository. Where git refuses one and knows the cure, that is passed on. */
async function gitVersion(root: string, { environment }: Inputs, warn: Warn): Promise<string | null> {
  return git(["describe", "--tags", "--always"], { cwd: root, environment }).catch((error: unknown) => {
    if (error instanceof GitFailure && error.advice?.includes("git "))
      warn(`no git_version: ${error.message}\n${error.advice}`);
    return null;
  });
}

/** Claims the name first, so that a file which appeared in the meantime is not replaced. */
function writeNew(file: string, text: string): void {
  try {
    closeSync(openSync(file, "wx"));
  } catch (error) {
    throw systemErrorCode(error) === "EEXIST" ? alreadyThere(file) : error;
  }
  try {
    writeAtomically(file, text);
  } catch (error) {
    rmSync(file);
    throw error;
  }
}

/** Writes a first manifest from the imports in a folder. The sources are parsed, never run. */
export async function writeFirstManifest(
  root: string,
  inputs: Inputs,
  target: Target,
  warn: Warn,
): Promise<{ file: string; modules: string[] }> {
  const file = join(root, FILE_NAME);
  if (lstatSync(file, { throwIfNoEntry: false })) throw alreadyThere(file);
  const python = await findPython(target);
  if (!("ask" in python)) throw noImports(python.detail!);
  const answer = await python.ask<Imports>({ ask: "imports", root }, PATIENT_SECONDS);
  if ("failure" in answer) throw noImports(`${python.executable} ${answer.failure}`);
  for (const source of answer.value.unreadable) warn(`skipped ${source.file}: ${source.reason}`);

  const modules = answer.value.modules.sort((a, b) => byCodePoint(a.name.toLowerCase(), b.name.toLowerCase()));
  const { name, version } = identityOf(root, inputs);
  const data = {
    version: 1,
    name,
    proper: null,
    project_version: version,
    git_version: await gitVersion(root, inputs, warn),
    language: { python: { version: [python.version.split(".", 2).join(".")], base: answer.value.base } },
    groups: {},
    modules: Object.fromEntries(
      modules.map((one) => [one.name, { status: UNDECIDED, check: one.installed ? INSTALLED : UNDECIDED }]),
    ),
  };
  writeNew(file, `${JSON.stringify(data, null, 4)}\n`);
  return { file, modules: modules.map((one) => one.name) };
}
