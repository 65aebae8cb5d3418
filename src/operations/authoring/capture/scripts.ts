// The text of the scripts behind some shell code, as far as their names can be followed.
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { statOrNothing } from "../../../support/files/inputs.ts";

const MAX_FILES = 1000;
const MAX_FILE_BYTES = 1024 * 1024;

/** One word of shell code, with its quotes and substitutions. */
export const WORD = String.raw`(?:"(?:\$\([^)\n]*\)|[^"\n])*"|'[^'\n]*'|\$\([^)\n]*\)|\$\{[^}\n]*\}|\x60[^\x60\n]*\x60|\\.|[^\s;&|"'])*`;

const NAMING_A_FILE = new RegExp(String.raw`(?:^|[\s;&|({])(cd|source|\\?\.)[ \t]+(${WORD})`, "gm");

type Variables = ReadonlyMap<string, string>;

function unlessFailing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function withoutComments(text: string): string {
  return text.replaceAll("\\\n", " ").replace(/^[ \t]*(#|--).*|[ \t]#[ \t].*/gm, "");
}

/** conda's compilers set each variable through a function, as `"NAME,VALUE"`. */
function withPlainAssignments(text: string): string {
  return text.replace(/^[ \t]*_tc_activation[ \t].*/gm, (line) => line.replace(/[ \t]"(\w+),/g, '\n$1="'));
}

/** After a part that only the shell could work out, the rest is tried as a relative path. */
function pathIn(word: string, variables: Variables): string {
  return word
    .replace(/^~(?=\/|$)/, "$HOME")
    .replace(/\$\{(\w+)\}|\$(\w+)/g, (all, a?: string, b?: string) => variables.get(a ?? b!) ?? all)
    .replace(/["']|\\(?=.)/g, "")
    .replace(/^.*[$`)}][^/]*\//, "");
}

/** What a module system or conda has run, which no script names. */
function loadedFiles(variables: Variables, shell: string): string[] {
  const prefix = variables.get("CONDA_PREFIX");
  const hooks = prefix && join(prefix, "etc/conda/activate.d");
  const names = (hooks && unlessFailing(() => readdirSync(hooks))) || [];
  return [
    ...(variables.get("_LMFILES_")?.split(":") ?? []),
    ...names.filter((name) => name.endsWith(shell === "tcsh" ? ".csh" : ".sh")).map((name) => join(hooks!, name)),
  ];
}

/** The code and what it has loaded, without comments. `before` and `after` are the variables around its run. */
export function scriptsBehind(code: string, shell: string, cwd: string, before: Variables, after: Variables): string {
  const seen = new Set(loadedFiles(before, shell));
  const texts: string[] = [];
  const folders = [cwd];
  const read = (file: string): void => {
    if (seen.has(file) || seen.size >= MAX_FILES || statOrNothing(file)?.isFile() !== true) return;
    seen.add(file);
    if (statOrNothing(file)!.size > MAX_FILE_BYTES) return;
    follow(unlessFailing(() => readFileSync(file, "utf8")) ?? "", [dirname(file), dirname(dirname(file))]);
  };
  const follow = (whole: string, near: readonly string[]): void => {
    const text = withPlainAssignments(withoutComments(whole));
    texts.push(text);
    for (const [, verb, word] of text.matchAll(NAMING_A_FILE)) {
      const path = pathIn(word!, after);
      const place = [...near, ...folders].map((folder) => resolve(folder, path)).find((one) => statOrNothing(one));
      if (place && verb === "cd") folders.unshift(place);
      else if (place) read(place);
    }
  };
  follow(code, []);
  loadedFiles(after, shell).forEach(read);
  return texts.join("\n");
}
