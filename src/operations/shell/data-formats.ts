// An environment's variables, for programs other than shells.
import { textOf } from "../../core/environ/value.ts";
import { listed } from "../../support/text/near.ts";
import { loadOf } from "./exports.ts";
import type { Prepared } from "./loading.ts";

type Format = (prepared: Prepared, warn: (message: string) => void) => string;

function contentOf(prepared: Prepared): { set: [string, string][]; unset: string[] } {
  const changes = loadOf(prepared, {}).difference.filter(({ name }) => !Object.hasOwn(prepared.marks, name));
  return {
    set: changes.flatMap(({ name, after }) => (after === null ? [] : [[name, after]])),
    unset: changes.flatMap(({ name, after }) => (after === null ? [name] : [])),
  };
}

/** For a format that can only set variables. */
function assignments(prepared: Prepared, warn: (message: string) => void): [string, string][] {
  const { set, unset } = contentOf(prepared);
  if (unset.length > 0) warn(`this format cannot remove a variable, so the packages do not unset ${listed(unset)}`);
  return set;
}

const json: Format = (prepared) => {
  const { set, unset } = contentOf(prepared);
  const data = {
    packages: prepared.context.packages.map(({ id }) => id),
    environ: Object.fromEntries(set),
    ...(unset.length > 0 && { unset }),
    aliases: loadOf(prepared, {}).aliases,
  };
  return `${JSON.stringify(data, null, 2)}\n`;
};

/** Readers agree on single quotes, and on `\n` in double ones. What neither can hold gets Docker Compose's escapes. */
const dotenv: Format = (prepared, warn) => {
  const entry = ([name, text]: [string, string]): string => {
    const isDouble = /['\n\r]|\\$/.test(text);
    const misreader =
      isDouble && /["\\$\r]/.test(text) ? "Node's --env-file" : /\$\{|\\\\/.test(text) && "python-dotenv";
    if (misreader)
      warn(`Docker Compose reads ${name} rightly, but ${misreader} does not. --format json suits them all.`);
    if (!isDouble) return `${name}='${text}'\n`;
    const escaped = text.replace(/["\\$]/g, "\\$&");
    return `${name}="${escaped.replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"\n`;
  };
  return assignments(prepared, warn).map(entry).join("");
};

/** For the file that GitHub Actions names in GITHUB_ENV. */
const github: Format = (prepared, warn) => {
  const entry = ([name, text]: [string, string]): string => {
    if (name.toUpperCase() === "NODE_OPTIONS") {
      warn(`${name} is left out, as GitHub's runner refuses it. A step gets it with: eval "$(wiz env REQUEST...)"`);
      return "";
    }
    if (!/[\n\r]/.test(text)) return `${name}=${text}\n`;
    let end = "WIZ_END";
    while (text.includes(end)) end += "_";
    return `${name}<<${end}\n${text}\n${end}\n`;
  };
  return assignments(prepared, warn).map(entry).join("");
};

/** For the file in GITHUB_PATH. The runner puts its lines ahead of any PATH, each before those that came earlier. */
const githubPath: Format = ({ variables }) => {
  const entries = new Set(textOf(variables.get("PATH")?.first ?? []).split(":"));
  const lines = [...entries].filter((entry) => /^[^\r\n]+$/.test(entry)).map((entry) => `${entry}\n`);
  return lines.reverse().join("");
};

export const DATA_FORMATS: Readonly<Record<string, Format>> = { json, dotenv, github, "github-path": githubPath };
