import type { Field } from "../field.ts";
import { Tokens } from "./tokens.ts";

/** Takes the identifiers that are true of a triplet. */
type Test = (facts: ReadonlySet<string>) => boolean;

export interface Platform {
  readonly text: string;
  readonly holds: Test;
}

export const ARCHITECTURES = ["x64", "x86", "arm", "arm64", "arm64ec", "wasm32", "mips64"];

/** For each identifier of a system, its VCPKG_CMAKE_SYSTEM_NAME. */
export const SYSTEMS: Readonly<Record<string, string>> = {
  windows: "",
  uwp: "WindowsStore",
  mingw: "MinGW",
  linux: "Linux",
  osx: "Darwin",
  android: "Android",
  emscripten: "Emscripten",
  ios: "iOS",
  tvos: "tvOS",
  watchos: "watchOS",
  visionos: "visionOS",
  qnx: "QNX",
  vxworks: "VxWorks",
  ohos: "OHOS",
  freebsd: "FreeBSD",
  openbsd: "OpenBSD",
  netbsd: "NetBSD",
  solaris: "SunOS",
};

const KNOWN = [...ARCHITECTURES, ...Object.keys(SYSTEMS), "arm32", "bsd", "xbox", "static", "staticcrt", "native"];

const HINT = 'A platform expression looks like "!uwp & (linux | osx)".';

export function parsePlatform(field: Field): Platform {
  const tokens = new Tokens(field, /[A-Za-z\d]+|&&|\|\|/, HINT);

  const atom = (): Test => {
    if (tokens.take("(")) return tokens.group(list);
    const name = tokens.expect(/^(?!(and|or|not)$)[a-z\d]+$/, "an identifier in lower case");
    if (!KNOWN.includes(name))
      field.warn(`"${name}" is not a platform identifier: it is false unless a triplet sets it`);
    return (facts) => facts.has(name);
  };
  const unary = (): Test => {
    if (!tokens.take("!", "not")) return atom();
    const inner = atom();
    return (facts) => !inner(facts);
  };
  const chain = (): Test => {
    const operands = [unary()];
    let needsAll: boolean | undefined;
    for (let operator; (operator = tokens.take("&", "and", "|", "or"));) {
      if (operator === "or") field.warn('vcpkg itself refuses "or": write "|"');
      const isAnd = operator === "&" || operator === "and";
      if ((needsAll ??= isAnd) !== isAnd) throw tokens.fault('mixes "&" and "|" without parentheses');
      operands.push(unary());
    }
    return (facts) => (needsAll ? operands.every((test) => test(facts)) : operands.some((test) => test(facts)));
  };
  const list = (): Test => {
    const choices = [chain()];
    while (tokens.take(",")) choices.push(chain());
    return (facts) => choices.some((test) => test(facts));
  };

  const holds = list();
  tokens.end();
  return { text: field.text(), holds };
}
