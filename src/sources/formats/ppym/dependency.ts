import { resolve } from "node:path";
import { RequestError, parseRequest, type Request } from "../../../core/model/request.ts";
import type { Field } from "../field.ts";
import { SELECTOR_HINT, parseSelector, type Selector } from "./selector.ts";

export interface GitSource {
  readonly kind: "git";
  readonly url: string;
  readonly ref: string | undefined;
}

export type Source =
  | { readonly kind: "selector"; readonly selector: Selector }
  | { readonly kind: "path"; readonly folder: string }
  | GitSource;

export interface Dependency {
  readonly name: string;
  /** As written. */
  readonly text: string;
  readonly source: Source;
}

/** A requirement in pip's grammar. */
export interface PythonRequirement {
  readonly name: string;
  readonly text: string;
  readonly versions: string;
  readonly request: Request;
  readonly marker: string | undefined;
}

const PIP_REQUIREMENT = /^([A-Za-z\d][\w.-]*)\s*(?:\[[\w\s,.-]*\])?\s*(?:@\s*\S+\s*|([^;]*))(?:;(.+))?$/s;

export function packageName(field: Field, name = field.text()): string {
  const isName = /^(@[\w.-]+\/)?[\w.-]+$/.test(name) && !/^[_.]|[@/]\.\.?(\/|$)/.test(name);
  if (isName && name.length >= 2 && name.length <= 127) return name;
  const hint = 'Write "name" or "@scope/name": 2 to 127 letters, digits and - _ . that do not start with _ or a dot.';
  throw field.fault(`"${name}" cannot be a package's name`, hint);
}

/** The ref follows the last `@` of the URL's path, so that of `git@host` is not taken for it. */
function gitSource(field: Field, text: string, folder: string): GitSource {
  const pathStart = /^(?:[a-z][a-z\d+.-]*:\/\/[^/]*|[^/:]+:)?/i.exec(text)![0].length;
  const at = text.lastIndexOf("@");
  const hasRef = at > pathStart && text[at - 1] !== "/";
  const [url, ref] = hasRef ? [text.slice(0, at), text.slice(at + 1)] : [text, undefined];
  if (!/^[^-\p{Cc}]\P{Cc}*$/u.test(url) || (ref !== undefined && !/^[^-+\s:*][^\s:*]*$/.test(ref))) {
    throw field.fault(`"git+${text}" is not a git dependency`, "Write git+URL, or git+URL@REF.");
  }
  return { kind: "git", url: pathStart === 0 ? resolve(folder, url) : url, ref };
}

/** Paths start at `folder`. */
export function parseDependency(name: string, field: Field, folder: string): Dependency {
  const text = field.text().trim();
  const from = (source: Source): Dependency => ({ name: packageName(field, name), text, source });
  if (text.startsWith("git+")) return from(gitSource(field, text.slice("git+".length), folder));
  if (/^(\.|-e\s*\S)/.test(text)) return from({ kind: "path", folder: resolve(folder, text.replace(/^-e\s*/, "")) });
  const selector = parseSelector(text);
  if (selector) return from({ kind: "selector", selector });
  throw field.fault(
    `"${text}" is not a selector, a path or a git URL`,
    `${SELECTOR_HINT} A path starts with "." or "-e".`,
  );
}

/** ppym joins the key to the value, and hands that to pip. */
export function parsePythonRequirement(key: string, field: Field): PythonRequirement {
  const value = field.text().trim();
  const text = key + value;
  const [, name, versions = "", marker] = PIP_REQUIREMENT.exec(text.replace(/\s+/g, " ")) ?? [];
  const hint = 'Write the version as pip does: "==1.2", ">=1.2,<2", or "" for any.';
  if (name === undefined || name.length > key.length) throw field.fault(`"${text}" is not a pip requirement`, hint);
  try {
    return { name, text, versions: versions.trim(), request: parseRequest(`${name} ${versions}`), marker };
  } catch (error) {
    throw error instanceof RequestError
      ? field.fault(`"${text}" is not a pip requirement: ${error.reason}`, hint)
      : error;
  }
}
