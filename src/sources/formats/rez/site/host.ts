// This machine, as rez would name it.
import { readFileSync } from "node:fs";
import { SYSTEM_PATH } from "../../../../core/environ/start.ts";
import { orNothing } from "../../../../support/errors.ts";
import { isProgram } from "../../../../support/files/listing.ts";
import { runBlocking } from "../../../../support/programs/run.ts";
import { quickHash } from "../../../../support/text/hash.ts";
import { hostSystem } from "../../../registry/host.ts";
import type { FormatSession } from "../../format.ts";

/** The release of rez whose behaviour is followed. */
export const REZ_VERSION = "3.4.0";

export interface Host {
  readonly platform: string;
  readonly arch: string;
  readonly os: string;
  readonly rez_version: string;
}

/** For `arch` and `os`: regular expressions in Python's spelling, each with what replaces it. */
export type PlatformMap = Readonly<Record<string, Readonly<Record<string, string>> | undefined>>;

function distribution(text: string, nameKey: string, releaseKey: string): string | undefined {
  const [name, release] = [nameKey, releaseKey].map(
    (key) => new RegExp(`^${key}[ \t]*["']?([^"'\n]*)`, "m").exec(text)?.[1],
  );
  return name && release ? `${name}-${release}` : undefined;
}

/** The program takes longer than a launch, so its answer is kept. */
function lsbRelease({ inputs, cache, system }: FormatSession): string {
  const program = ["/usr/bin/lsb_release", "/usr/local/bin/lsb_release"].find(
    (path) => inputs.file(path) && isProgram(path),
  );
  if (!program) return "";
  const name = `lsb-${quickHash(`${inputs.file(program)!.ctimeNs} ${system.osName} ${system.osVersion}`)}`;
  let text = cache && orNothing(() => readFileSync(cache.file("indexes", name), "utf8"));
  if (text === undefined) {
    text = runBlocking(program, ["-a"], { env: { PATH: SYSTEM_PATH }, timeout: 20_000 }).stdout?.toString() ?? "";
    if (text) cache?.store("indexes", name, text);
  }
  return text;
}

function operatingSystem(session: FormatSession): string {
  const { inputs, system } = session;
  const own = `${system.osName === "mac" ? "osx" : system.osName}-${system.osVersion}`.replace(/-$/, "");
  const real = hostSystem(inputs);
  if (system.platform !== "linux" || system.osName !== real.osName || system.osVersion !== real.osVersion) return own;
  const file = (inputs.file("/etc/lsb-release") && orNothing(() => readFileSync("/etc/lsb-release", "utf8"))) ?? "";
  return (
    distribution(file, "DISTRIB_ID=", "DISTRIB_RELEASE=") ??
    distribution(lsbRelease(session), "Distributor ID:", "Release:") ??
    own
  );
}

/** Throws a `SyntaxError` for the few forms that JavaScript lacks. */
export function pythonPattern(source: string, flags = ""): RegExp {
  const ignoresCase = source.startsWith("(?i)");
  const translated = source
    .slice(ignoresCase ? 4 : 0)
    .replaceAll("(?P<", "(?<")
    .replace(/\(\?P=(\w+)\)/g, "\\k<$1>")
    .replace(/\\(.)/g, (escape, letter) => (letter === "A" ? "^" : letter === "Z" ? "$" : escape));
  return new RegExp(translated, flags + (ignoresCase ? "i" : ""));
}

function mapped(text: string, rules: PlatformMap[string] = {}): string {
  for (const [source, replacement] of Object.entries(rules)) {
    const pattern = pythonPattern(source, "g");
    const spelled = replacement
      .replaceAll("$", "$$$$")
      .replace(/\\(?:g<(\d+)>|(\d+))/g, "$$$1$2")
      .replace(/\\g</g, "$$<");
    if (pattern.test(text)) return text.replace(pattern, spelled);
  }
  return text;
}

export function rezHost(session: FormatSession): Host {
  const { platform, arch } = session.system;
  return {
    platform: platform === "mac" ? "osx" : platform,
    arch,
    os: operatingSystem(session),
    rez_version: REZ_VERSION,
  };
}

export function mappedHost(host: Host, map: PlatformMap): Host {
  // rez makes each fit to be a version.
  const safe = (text: string): string => text.replace(/[^\w.-]/g, "_").replace(/^[.-]+|[.-]+$|(?<=[.-])[.-]+/g, "");
  return { ...host, arch: safe(mapped(host.arch, map.arch)), os: safe(mapped(host.os, map.os)) };
}
