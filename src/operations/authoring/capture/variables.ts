// What shell code did to the variables, as the `environ` and `unset` of a definition.
import { hasReference, spelled } from "../../../core/environ/spelling.ts";
import { refersTo, type Value } from "../../../core/environ/value.ts";
import type { ValueData } from "../../../core/model/definition.ts";
import type { Reporter } from "../../../support/reporter.ts";
import { listed } from "../../../support/text/near.ts";
import { byCodePoint } from "../../../support/text/order.ts";
import { isPlainName } from "../../../support/text/quote.ts";
import { startsPathWithTilde } from "../../../support/text/tilde.ts";
import { readChange, type Reading } from "./addition.ts";
import { alwaysRemoved, cluesAbout } from "./clues.ts";
import { looksLikeCredential, reference, withHome, withUser, type Person } from "./personal.ts";
import { failure, type ShellState } from "./run.ts";

const LEFT_OUT = [
  // The shell's own, and its prompt.
  /^(_|PWD|OLDPWD|SHLVL|SHELLOPTS|BASHOPTS|LINES|COLUMNS|BASH_FUNC_.*|PS[0-4]|R?PROMPT|RPS1|PROMPT_COMMAND)$/,
  // What Lmod and Environment Modules need to unload again.
  /^(_ModuleTable\w*|_*LMOD_(?!FAMILY_)\w+|_*MODULES_\w+|_LMFILES_|LOADEDMODULES|\w+_mod(share|quar))$/,
  /^(MODULEPATH|MODULEPATH_ROOT|MODULESHOME|MODULE_VERSION(_STACK)?)$/,
  // The same of venv, conda and wiz.
  /^(_OLD_VIRTUAL_\w+|_+CONDA_\w+|\w+_CONDA_BACKUP|_CE_\w+|CONDA_(SHLVL|BACKUP_\w+|(PREFIX|STACKED)_\d+)|_WIZ_\w+|WIZ_(CONTEXT|VERSION|PROMPT))$/,
];

export interface Observed {
  readonly before: ShellState;
  readonly after: ShellState;
  /** The text of the code, and of the scripts behind it. */
  readonly scripts: string;
  readonly person: Person;
}

function isKept(name: string, { variables }: ShellState): boolean {
  const modules = variables.get("MODULESHOME");
  if (modules && /^(BASH_)?ENV$/.test(name) && variables.get(name)?.startsWith(modules)) return false;
  return !LEFT_OUT.some((pattern) => pattern.test(name));
}

function valueOf(name: string, text: string, reading: Reading, person: Person): Value {
  if (reading.kind === "value") return withHome(text, person);
  return [...withHome(reading.ahead, person), ...reference(name), ...withHome(reading.behind, person)];
}

/** The shell has had its turn at a `~`, so one that is left is meant. */
function written(value: Value): ValueData {
  const data = spelled(value);
  if (typeof data !== "string" || !startsPathWithTilde(data)) return data;
  return hasReference(data) ? { join: [data] } : { literal: data };
}

export function capturedEnviron(observed: Observed, reporter: Reporter): Record<string, ValueData> {
  const { before, after, scripts, person } = observed;
  const environ: [string, ValueData][] = [];
  const guessed = { addition: [] as string[], value: [] as string[] };
  for (const name of [...after.variables.keys()].filter((one) => isKept(one, after)).sort(byCodePoint)) {
    const [old, text] = [before.variables.get(name), after.variables.get(name)!];
    const clues = cluesAbout(name, scripts);
    // This user's LANG may be just what the code sets, and the next user's not.
    if (text === old && !(text && clues.plainValues.includes(text))) continue;
    if (after.undecodable.has(name)) {
      throw failure(`the value of ${name} is not UTF-8`, `End the code with a command that unsets ${name}.`);
    }
    const isModuleList = after.variables.has(`__LMOD_REF_COUNT_${name}`);
    const isNew = text !== old && isPlainName(name);
    const reading: Reading = isNew ? readChange(name, old ?? "", text, clues, isModuleList) : { kind: "value" };
    if (reading.kind === "addition" && reading.ahead + reading.behind === "") continue;
    if (reading.guessed) guessed[reading.kind].push(name);
    if (reading.kind === "value" && reading.lostEntries) {
      const lost = listed(reading.lostEntries);
      reporter.warn(`the code takes ${lost} out of ${name}, so the package replaces ${name} and does not add to it`);
    }
    const value = valueOf(name, text, reading, person);
    const perUser = withUser(value, person);
    if (!clues.namesUser && refersTo(perUser, "USER") && person.user !== "root") {
      reporter.warn(`${name} holds your user name. If it should be each user's own, write \${USER} there`);
    }
    if (looksLikeCredential(name, text)) {
      reporter.warn(`${name} looks like a credential, and whoever can read the definition can read it`);
    }
    environ.push([name, written(clues.namesUser ? perUser : value)]);
  }
  for (const [kind, names] of Object.entries(guessed).filter(([, list]) => list.length > 0)) {
    const guess = kind === "addition" ? "adds at the front" : "replaces the value";
    const cure = `To be sure, have --before set ${names.length > 1 ? "each" : "it"} to /none`;
    reporter.warn(`nothing shows how the code would extend ${listed(names)}, so the package ${guess}. ${cure}`);
  }
  return Object.fromEntries(environ);
}

export function capturedUnset({ before, after, scripts }: Observed): string[] {
  const names = new Set([...before.variables.keys(), ...alwaysRemoved(scripts)]);
  return [...names].filter((name) => !after.variables.has(name) && isPlainName(name) && isKept(name, before)).sort();
}
