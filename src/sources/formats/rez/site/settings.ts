import { hostname } from "node:os";
import type { Request } from "../../../../core/model/request.ts";
import { isRecord } from "../../../../support/data.ts";
import { FileError } from "../../../../support/errors.ts";
import { account } from "../../../../support/files/folders.ts";
import type { Inputs } from "../../../../support/files/inputs.ts";
import type { FormatSession } from "../../format.ts";
import { rezRequest } from "../language/request.ts";
import { toFilter, type Rule } from "./filter.ts";
import { mappedHost, rezHost, type Host, type PlatformMap } from "./host.ts";
import { SETTINGS_HINT, layeredSettings } from "./setting-layers.ts";

/** Those of rez's settings that change an answer. */
export interface RezSettings {
  readonly host: Host;
  /** The first wins. */
  packagesPath(): string[];
  /** The repository of the user's own builds. */
  readonly localPath: string;
  readonly implicit: readonly Request[];
  readonly excludes: Rule | undefined;
  /** `variant_select_mode` is `intersection_priority`. */
  readonly countsFirst: boolean;
  /** The variables whose first append or prepend keeps the caller's value. True is all of them. */
  readonly inherits: true | readonly string[];
  readonly separators: Readonly<Record<string, string>>;
  readonly systemPaths: readonly string[];
  readonly optionvars: unknown;
  /** The variables that have a say in them. */
  readonly variables: readonly string[];
}

const HONOURED = {
  packages_path: ["~/packages", "~/.rez/packages/int", "~/.rez/packages/ext"],
  local_packages_path: "~/packages",
  implicit_packages: ["~platform=={system.platform}", "~arch=={system.arch}", "~os=={system.os}"],
  platform_map: {},
  package_filter: null,
  variant_select_mode: "version_priority",
  parent_variables: [],
  all_parent_variables: false,
  env_var_separators: { CMAKE_MODULE_PATH: ";", DOXYGEN_TAGFILES: " " },
  standard_system_paths: [],
  optionvars: null,
};

/** Each with its default, and with what wiz does in its place. */
const IGNORED: Record<string, readonly [standard: unknown, instead: string]> = {
  package_orderers: [null, "the highest version is tried first"],
  allow_unversioned_packages: [true, "unversioned packages are read"],
  cache_packages_path: [null, "packages are used where they lie"],
  use_variant_shortlinks: [true, "the links in _v are used"],
  variant_shortlinks_dirname: ["_v", "the links in _v are used"],
  package_definition_python_path: [null, "@include reads only the modules that are installed with a package"],
  rez_1_environment_variables: [false, "REZ_REQUEST and REZ_RESOLVE are not set"],
  plugins: [{}, "a package is defined by package.py or package.yaml"],
};

const isTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");
const isTable = (value: unknown): value is Record<string, string> => isRecord(value) && isTexts(Object.values(value));

function matters(key: string, value: unknown): boolean {
  if (key === "plugins") return JSON.stringify(value).includes('"package_filenames"');
  return value !== IGNORED[key]![0] && value !== "" && !(Array.isArray(value) && value.length === 0);
}

/** rez fills in `{system.KEY}`, variables and `~` in any text of its settings. */
function expanded(text: string, host: Host, inputs: Inputs): string {
  const fact = (key: string): string | undefined => {
    if (key === "user") return inputs.variable("LOGNAME") || inputs.variable("USER") || account()?.username;
    return key === "home" ? inputs.home() : key === "hostname" ? hostname() : host[key as keyof Host];
  };
  return text
    .replace(/\$(?:\{(\w+)\}|(\w+))/g, (whole, a?: string, b?: string) => inputs.variable(a ?? b!) ?? whole)
    .replace(/\{system\.(\w+)\}/g, (whole, key: string) => fact(key) ?? whole)
    .replace(/^~(?=\/|$)/, () => inputs.home() ?? "~");
}

export function readRezSettings(session: FormatSession): RezSettings {
  const { inputs, reporter } = session;
  const machine = rezHost(session);
  const standards = Object.entries(IGNORED).map(([key, [standard]]) => [key, standard] as const);
  const settings = layeredSettings({ ...HONOURED, ...Object.fromEntries(standards) }, machine, session);
  for (const [key, { value, source }] of settings) {
    if (source && key in IGNORED && matters(key, value)) {
      reporter.warn(`rez's setting "${key}" in ${source} is not honoured: ${IGNORED[key]![1]}`);
    }
  }

  const fault = (key: string, reason: string): FileError =>
    new FileError(settings.get(key)!.source ?? "rez's defaults", undefined, `"${key}" ${reason}`, SETTINGS_HINT);
  const read = <T>(key: keyof typeof HONOURED, expected: string, fits: (value: unknown) => value is T): T => {
    const value = settings.get(key)!.value ?? HONOURED[key];
    if (fits(value)) return value;
    throw fault(key, `must be ${expected}`);
  };
  const parsed = <T>(key: string, parse: () => T): T => {
    try {
      return parse();
    } catch (error) {
      throw error instanceof SyntaxError ? fault(key, `cannot be read: ${error.message}`) : error;
    }
  };
  const isMap = (value: unknown): value is PlatformMap => isRecord(value) && Object.values(value).every(isTable);
  const host = parsed("platform_map", () =>
    mappedHost(machine, read("platform_map", "a table of tables of texts", isMap)),
  );
  const list = (key: keyof typeof HONOURED): string[] =>
    read(key, "a list of texts", isTexts).map((text) => expanded(text, host, inputs));
  const isMode = (value: unknown): value is string => value === "version_priority" || value === "intersection_priority";

  return {
    host,
    packagesPath: () =>
      list("packages_path").flatMap((written) => {
        const [, kind = "filesystem", path = written] = /^(\w+)@(.*)$/.exec(written) ?? [];
        if (kind === "filesystem") return inputs.absolute(path);
        reporter.warn(`skipped the rez repository ${written}: only those in folders are read`);
        return [];
      }),
    localPath: inputs.absolute(
      expanded(
        read("local_packages_path", "a text", (value) => typeof value === "string"),
        host,
        inputs,
      ),
    ),
    implicit: list("implicit_packages").map((text) => {
      const request = rezRequest(text);
      if (request) return request;
      throw fault("implicit_packages", `holds "${text}", which is not a rez request`);
    }),
    excludes: parsed("package_filter", () => toFilter(settings.get("package_filter")!.value)),
    countsFirst:
      read("variant_select_mode", "version_priority or intersection_priority", isMode) !== "version_priority",
    inherits:
      read("all_parent_variables", "true or false", (value) => typeof value === "boolean") || list("parent_variables"),
    separators: read("env_var_separators", "a table of texts", isTable),
    systemPaths: list("standard_system_paths"),
    optionvars: settings.get("optionvars")!.value,
    variables: [
      "REZ_CONFIG_FILE",
      "REZ_DISABLE_HOME_CONFIG",
      ...[...settings.values()].flatMap(({ source }) => (source?.startsWith("REZ_") ? source : [])),
    ],
  };
}
