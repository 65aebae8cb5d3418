// The registries that a configuration declares, and which of them a name belongs to.
import { resolve } from "node:path";
import type { Field } from "../../field.ts";
import { commitOf, isComment } from "../manifest.ts";

interface Declaration {
  readonly baseline: string;
  /** Where the baseline is written, for messages. */
  readonly field: Field;
}

export interface DeclaredBuiltin extends Declaration {
  readonly kind: "builtin";
}

export interface DeclaredGit extends Declaration {
  readonly kind: "git";
  /** A URL, or an absolute path. */
  readonly repository: string;
  readonly reference: string;
}

export interface DeclaredFolder extends Declaration {
  readonly kind: "filesystem";
  readonly path: string;
}

export type Declared = DeclaredBuiltin | DeclaredGit | DeclaredFolder;

export interface Routes {
  /** By name or `prefix*`. */
  readonly patterns: ReadonlyMap<string, Declared>;
  /** For every other name. Null takes none, and undefined is the ports folder as it stands. */
  readonly rest: Declared | null | undefined;
}

const KEYS = new Map([
  ["builtin", ["baseline"]],
  ["git", ["repository", "reference", "baseline"]],
  ["filesystem", ["path", "baseline"]],
]);

const REFERENCE = /^(?!.*(\.\.|@\{))[^-+/\s\p{Cc}~^:?*[\\][^\s\p{Cc}~^:?*[\\]*$/u;

function referenceOf(field: Field | undefined): string {
  if (field && !REFERENCE.test(field.text())) throw field.fault(`"${field.text()}" cannot be a branch or tag`);
  return field?.text() ?? "HEAD";
}

function declared(field: Field, folder: string): Declared {
  const kind = field.need("kind", '"git"');
  const keys = KEYS.get(kind.text());
  if (!keys) throw kind.fault(`"${kind.text()}" is no kind of registry`, 'Write "git", "filesystem" or "builtin".');
  field.only(["kind", ...keys, "packages"], isComment);
  if (kind.text() === "filesystem") {
    const [path, baseline] = [field.need("path", '"registry"'), field.get("baseline")];
    const name = baseline?.text() || "default";
    return { kind: "filesystem", path: resolve(folder, path.text()), baseline: name, field: baseline ?? path };
  }
  const written = field.need("baseline", '"COMMIT"');
  const baseline = { baseline: commitOf(written), field: written };
  if (kind.text() === "builtin") return { kind: "builtin", ...baseline };
  const place = field.need("repository", '"https://HOST/registry.git"').text();
  // As for git, a colon before any slash makes a URL.
  const repository = /^[^/]+:|^\//.test(place) ? place : resolve(folder, place);
  return { kind: "git", repository, reference: referenceOf(field.get("reference")), ...baseline };
}

export function readRoutes(
  configuration: Field | undefined,
  builtinBaseline: Field | undefined,
  folder: string,
): Routes {
  const patterns = new Map<string, Declared>();
  const listed = configuration?.get("registries")?.list() ?? [];
  const entries = listed.filter((entry) => entry.get("kind")?.value !== "artifact");
  for (const entry of entries) {
    const registry = declared(entry, folder);
    for (const field of entry.need("packages", '["team-*"]').list()) {
      const pattern = field.text();
      if (!/^(?:[a-z\d][a-z\d_-]*\*?|\*)$/.test(pattern)) {
        throw field.fault(
          `"${pattern}" is neither a name nor a pattern`,
          'A "*" may only stand last, as in "boost-*".',
        );
      }
      if (patterns.has(pattern)) field.warn(`"${pattern}" is given twice, and the first counts`);
      else patterns.set(pattern, registry);
    }
  }

  const given = configuration?.get("default-registry");
  if (given) {
    builtinBaseline?.warn('"builtin-baseline" has no effect beside a "default-registry"');
    return { patterns, rest: given.value === null ? null : declared(given, folder) };
  }
  if (builtinBaseline) {
    return { patterns, rest: { kind: "builtin", baseline: commitOf(builtinBaseline), field: builtinBaseline } };
  }
  if (!entries[0]) return { patterns, rest: undefined };
  const hint = 'Add "builtin-baseline" to the manifest, or a "default-registry" here, which may be null.';
  throw entries[0].fault("a project with registries needs a baseline for its other ports", hint);
}

/** The exact name fits best, and then the longest prefix. */
export function routeOf({ patterns, rest }: Routes, name: string): Routes["rest"] {
  let found = patterns.get(name);
  for (let length = name.length; !found && length >= 0; length--) found = patterns.get(`${name.slice(0, length)}*`);
  return found ?? rest;
}
