import { dirname, resolve } from "node:path";
import type { ScriptedDefinition } from "../../core/environ/script.ts";
import {
  toDefinition,
  type Definition,
  type DefinitionData,
  type PieceData,
  type SystemData,
  type ValueData,
  type VariantData,
} from "../../core/model/definition.ts";
import { packagesOf, type Package } from "../../core/model/package.ts";
import { RequestError, parseRequest, splitName } from "../../core/model/request.ts";
import { FileError, WizError } from "../../support/errors.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import { parseJson, repeatedKeys, validated } from "../../support/files/json.ts";
import { StoredObject } from "../../support/files/stored.ts";
import { lineAt, readText } from "../../support/files/text.ts";
import { isPlainName } from "../../support/text/quote.ts";
import { REGISTRY_FORMAT } from "../settings/registry-path.ts";
import { LOCK_VERSION, VERSION_KEY, type Lock } from "./lock.ts";

export const MAX_LOCK_BYTES = 32 * 1024 * 1024;

const HINT = 'Restore the file, or remove it and make it again with "wiz lock".';

const LOCK_KEYS = [
  ...[VERSION_KEY, "requests", "manifests", "ignore-implicit", "system", "initial", "passthrough", "init"],
  ...["manifest-options", "registries", "packages"],
];

const PACKAGE_KEYS = [
  ...["name", "version", "variant", "registry", "file", "system", "install-root", "install-location"],
  ...["environ", "unset", "variant-environ", "variant-unset", "command", "script"],
];

function toSystem(system: StoredObject): SystemData {
  const os = system.withKeys("platform", "arch", "os").optionalText("os");
  try {
    if (os !== undefined) parseRequest(os);
  } catch (error) {
    throw error instanceof RequestError ? system.fault(["os"], `cannot be "${os}"`) : error;
  }
  return { platform: system.optionalText("platform"), arch: system.optionalText("arch"), os };
}

function toPiece(piece: string | StoredObject): PieceData {
  return typeof piece === "string" ? piece : { literal: piece.withKeys("literal").text("literal") };
}

function toValue(value: string | StoredObject): ValueData {
  if (typeof value === "string" || !value.has("join")) return toPiece(value);
  return { join: value.withKeys("join").items("join").map(toPiece) };
}

function toEffect(entry: StoredObject, prefix: "" | "variant-"): Pick<VariantData, "environ" | "unset"> {
  const environ = entry.tableOf(`${prefix}environ`, toValue);
  const key = `${prefix}unset`;
  if (!entry.has(key)) return { environ };
  const unset = entry.texts(key);
  const bad = unset.findIndex((name) => !isPlainName(name) || Object.hasOwn(environ, name));
  if (bad >= 0) throw entry.fault([key, bad], `cannot be "${unset[bad]}"`);
  return { environ, unset };
}

/** The code stays in the package's file. Until its format has read that, the package cannot be applied. */
function withScript(definition: Definition, stored: StoredObject): ScriptedDefinition {
  const format = stored.withKeys("format", "checksum").text("format", new RegExp(`^${REGISTRY_FORMAT}$`));
  const checksum = stored.text("checksum");
  const apply = (): never => {
    throw new WizError(`the ${format} package ${definition.name} cannot be applied here`, {
      code: "not-locked",
      hint: HINT,
    });
  };
  return { ...definition, script: { format, checksum: () => checksum, apply } };
}

/** Neither the name nor the version is parsed: they follow the rules of whichever format the package came from. */
function toPackage(entry: StoredObject, registries: readonly string[], folder: string): Package {
  const variant = entry.withKeys(...PACKAGE_KEYS).optionalText("variant");
  if (variant === undefined && (entry.has("variant-environ") || entry.has("variant-unset"))) {
    throw entry.fault(["variant"], "is missing");
  }
  const data: DefinitionData = {
    ...splitName(entry.text("name", /./s)),
    version: entry.optionalText("version"),
    system: entry.has("system") ? toSystem(entry.object("system")) : undefined,
    "install-root": entry.optionalText("install-root"),
    "install-location": entry.optionalText("install-location"),
    ...toEffect(entry, ""),
    command: entry.tableOf("command", toPiece),
    variants: variant === undefined ? undefined : [{ identifier: variant, ...toEffect(entry, "variant-") }],
  };
  const registry = entry.has("registry") ? entry.itemOf("registry", registries) : folder;
  const definition = toDefinition(data, { registry, file: resolve(registry, entry.text("file")) });
  return packagesOf(entry.has("script") ? withScript(definition, entry.object("script")) : definition)[0]!;
}

function toOptions(options: StoredObject, folder: string): Lock["manifestOptions"] {
  const absolute = (word: string): string => (word.startsWith("./") ? resolve(folder, word) : word);
  return Object.fromEntries(options.keys().map((name) => [name, options.texts(name).map(absolute)]));
}

function toLock(value: unknown, folder: string): Lock {
  const lock = new StoredObject(value, HINT).ofVersion(VERSION_KEY, LOCK_VERSION, "a wiz lock").withKeys(...LOCK_KEYS);
  const system = lock.object("system").withKeys("platform", "arch");
  const registries = lock.texts("registries").map((path) => resolve(folder, path));
  const names = new Set<string>();
  return {
    requests: lock.texts("requests"),
    manifests: (lock.has("manifests") ? lock.objects("manifests") : []).map((manifest) => ({
      file: resolve(folder, manifest.withKeys("file", "format", "checksum").text("file")),
      format: manifest.optionalText("format"),
      checksum: manifest.text("checksum"),
    })),
    manifestOptions: lock.has("manifest-options") ? toOptions(lock.object("manifest-options"), folder) : {},
    ignoreImplicit: lock.flag("ignore-implicit"),
    system: { platform: system.text("platform"), arch: system.text("arch") },
    start: {
      initial: lock.table("initial"),
      passthrough: lock.has("passthrough") ? lock.texts("passthrough") : [],
      init: lock.table("init"),
    },
    registries,
    packages: lock.objects("packages").map((entry) => {
      const one = toPackage(entry, registries, folder);
      if (names.has(one.name)) throw entry.fault(["name"], `is "${one.name}" a second time`);
      names.add(one.name);
      return one;
    }),
  };
}

/** The text of a file that a new lock is to replace. A damaged lock may be replaced, and a file of another kind not. */
export function lockTextAt(file: string): string {
  try {
    const text = readText(file, MAX_LOCK_BYTES);
    if (text.trim() === "" || text.includes(`"${VERSION_KEY}"`)) return text;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
  }
  const hint = "Nothing was changed. Name another file with -o FILE, or remove this one.";
  throw new WizError(`${file} exists, and is not a wiz lock`, { code: "file-exists", hint });
}

/** Takes an absolute path. A pipe is accepted, as in `wiz diff <(git show HEAD:wiz.lock) wiz.lock`. */
export function readLock(file: string, inputs: Inputs): Lock {
  const stats = inputs.file(file);
  if (!stats?.isFile() && !stats?.isFIFO()) {
    const hint = 'Check the path. "wiz lock REQUEST... -o FILE" makes a lock.';
    const fault = stats ? "is not a file" : "is missing or out of reach";
    throw new WizError(`the lock ${file} ${fault}`, { code: "no-lock", hint });
  }
  const isStream = stats.isFIFO() || /^\/(dev\/(fd\/|stdin$)|proc\/)/.test(file);
  if (isStream) inputs.unprovable = "the lock is a stream";
  const folder = isStream ? inputs.absolute(".") : dirname(file);
  const text = readText(file, MAX_LOCK_BYTES);
  const conflict = text.search(/^<{7} /m);
  if (conflict >= 0) {
    const hint = 'Keep either side, and run "wiz lock".';
    throw new FileError(file, lineAt(text, conflict), "a merge conflict is not resolved", hint);
  }
  const document = parseJson(text, file);
  const lock = validated(document, (value) => toLock(value, folder));
  // A merge can leave both sides, with no marks.
  const [repeat] = repeatedKeys(document);
  if (repeat) throw new FileError(file, repeat.line, `"${repeat.path.at(-1)}" stands twice`, HINT);
  return lock;
}
