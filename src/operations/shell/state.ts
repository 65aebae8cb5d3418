// What is loaded in a shell, as it stands in a variable that children inherit. shell/loading.sh reads it too.
//
// Format 2 is "2", the request's load, the project's load and ".", with LOAD between them. A load is its folder or "-",
// and then records of five fields, with FIELD after each:
//
//   value  NAME  BEFORE  AFTER  (empty)
//   list   NAME  BEFORE  FIRST  REST      The value is FIRST and then REST.
//   alias  NAME  (empty) WORDS  (empty)   With SPACE after each word.
//
// BEFORE, AFTER and FIRST have "=" before them, or are empty for a variable that is not set. A state that is too long
// for that, or that holds a separator, is packed JSON, as format 1 always was.
import { pack, unpack } from "../../core/environ/context-variable.ts";
import { change, type Change, type Difference } from "../../core/environ/difference.ts";
import { literal, type Value } from "../../core/environ/value.ts";
import { WizError } from "../../support/errors.ts";
import type { Environment } from "../../support/files/inputs.ts";
import { isPlainName } from "../../support/text/quote.ts";
import { aliasFault } from "./dialects/names.ts";
import type { AliasWords } from "./dialects/shell.ts";
import type { Exports } from "./exports.ts";

export const LOADED_VARIABLE = "_WIZ_LOADED";
/** The one load that a shell of `wiz use` started with. It cannot be undone. */
export const SUBSHELL_VARIABLE = "_WIZ_SUBSHELL";

export const SEPARATORS = { load: "\x1c", space: "\x1d", field: "\x1f" };
const { load: LOAD, space: SPACE, field: FIELD } = SEPARATORS;
const FORMAT = 2;
const FIELDS = 5;
const NO_FOLDER = "-";
const MAX_PLAIN_BYTES = 100_000;

/** One environment in a shell. There are at most two to undo: the user's request, and above it a folder's. */
export interface Load {
  readonly difference: Difference;
  readonly aliases: AliasWords;
  /** Set by the folder hook, to tell which state of which project this is. */
  readonly folder?: string | undefined;
}

const marked = (text: string | null): string => (text === null ? "" : `=${text}`);
const unmarked = (text: string): string | null => (text === "" ? null : text.slice(1));

function writeLoad(load: Load | undefined): string {
  if (!load) return "";
  const variables = load.difference.flatMap(({ name, before, after, first }) =>
    first === undefined
      ? ["value", name, marked(before), marked(after), ""]
      : ["list", name, marked(before), marked(first), after!.slice(first.length)],
  );
  const aliases = Object.entries(load.aliases).flatMap(([name, words]) => {
    return ["alias", name, "", words.map((word) => word + SPACE).join(""), ""];
  });
  return [load.folder ?? NO_FOLDER, ...variables, ...aliases, ""].join(FIELD);
}

/** Whether sh can read a state with these loads. */
export function isPlain(loads: readonly Load[]): boolean {
  const texts = loads.flatMap(({ difference, aliases }) => [
    ...difference.flatMap(({ before, after }) => [before, after]),
    ...Object.values(aliases).flat(),
  ]);
  const joined = texts.join("");
  if ([LOAD, SPACE, FIELD].some((separator) => joined.includes(separator))) return false;
  return Buffer.byteLength(loads.map(writeLoad).join("")) + "=2|||.".length <= MAX_PLAIN_BYTES;
}

export function encodeLoads(loads: readonly Load[]): string | undefined {
  if (loads.length === 0) return undefined;
  if (!isPlain(loads)) return pack({ format: FORMAT, loads });
  const [request, project] = [loads.find(({ folder }) => !folder), loads.find(({ folder }) => folder)];
  return [FORMAT, writeLoad(request), writeLoad(project), "."].join(LOAD);
}

const own = (text: string): Value => literal(text, "wiz");

/** A load with no old values, in which the caller's values are still names. */
export function loadTemplate({ variables, aliases }: Exports, folder = NO_FOLDER): Value {
  const record = (kind: string, name: string, first: Value, rest: Value = []): Value =>
    own([kind, name, "", ""].join(FIELD)).concat(first, own(FIELD), rest, own(FIELD));
  return own(folder + FIELD).concat(
    Array.from(variables, ([name, wanted]) =>
      record(wanted?.rest ? "list" : "value", name, wanted ? own("=").concat(wanted.first) : [], wanted?.rest),
    ).flat(),
    Array.from(aliases, ([name, words]) =>
      record(
        "alias",
        name,
        words.flatMap((word) => word.concat(own(SPACE))),
      ),
    ).flat(),
  );
}

/** The state that holds only that load. */
export function stateTemplate(exports: Exports): Value {
  return own(FORMAT + LOAD).concat(loadTemplate(exports), own(`${LOAD}${LOAD}.`));
}

function readLoad(text: string): Load | undefined {
  const [folder, ...fields] = text.split(FIELD);
  if (fields.pop() !== "" || fields.length % FIELDS !== 0) return undefined;
  const difference: Change[] = [];
  const aliases: [string, string[]][] = [];
  for (let at = 0; at < fields.length; at += FIELDS) {
    const [kind, name, before, first, rest] = fields.slice(at, at + FIELDS) as [string, string, string, string, string];
    if (kind === "alias") aliases.push([name, first.split(SPACE).slice(0, -1)]);
    else
      difference.push(
        change(name, unmarked(before), unmarked(first + rest), kind === "list" ? first.slice(1) : undefined),
      );
  }
  return { difference, aliases: Object.fromEntries(aliases), folder: folder === NO_FOLDER ? undefined : folder };
}

/** Format 1 did not say which entries of a list are the packages'. */
function withFirstEntries({ difference, ...load }: Load): Load {
  const complete = (old: Change): Change => {
    const { before, after, list } = old;
    if (!list || after === null || (before && !after.includes(before))) return old;
    return { ...old, first: before && after.endsWith(`:${before}`) ? after.slice(0, -before.length - 1) : after };
  };
  return { ...load, difference: difference.map(complete) };
}

function decode(text: string): { format?: unknown; loads?: (Load | undefined)[] | undefined } {
  const [format, ...parts] = text.split(LOAD);
  if (parts.length === 0) return unpack(text) ?? {};
  const isWhole = parts.length === 3 && parts.pop() === ".";
  return { format: Number(format), loads: isWhole ? parts.filter(Boolean).map(readLoad) : undefined };
}

/** The names end up in shell code as they are. */
function isSound(load: Load | undefined): load is Load {
  const { difference, aliases } = load ?? {};
  if (!(difference instanceof Array) || !aliases) return false;
  return difference.every(({ name }) => isPlainName(name)) && !Object.keys(aliases).some(aliasFault);
}

/** Lowest first. */
export function loadsIn(environment: Environment, variable = LOADED_VARIABLE): readonly Load[] {
  const text = environment[variable];
  if (!text) return [];
  const { format, loads } = decode(text);
  if (Array.isArray(loads) && loads.every(isSound)) {
    if (format === FORMAT) return loads;
    if (format === 1) return loads.map(withFirstEntries);
  }
  const fault = typeof format === "number" && format > FORMAT ? `has the newer format ${format}` : "is damaged";
  throw new WizError(`cannot tell what is loaded in this shell: ${variable} ${fault}`, {
    code: "invalid-state",
    hint: `Open a new terminal, or unset ${variable} to keep what is loaded for good.`,
  });
}
