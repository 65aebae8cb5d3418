import { dirname, join, resolve } from "node:path";
import type { System } from "../../../core/model/system.ts";
import { WizError } from "../../../support/errors.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { readText } from "../../../support/files/text.ts";
import { isFile } from "../folder.ts";
import { ARCHITECTURES, SYSTEMS, type Platform } from "./platform.ts";

export interface Triplet {
  readonly name: string;
  /** The platform identifiers that are true of it. */
  readonly facts: ReadonlySet<string>;
}

/** The CMake variables of a triplet, without their `VCPKG_`. */
type Variables = Map<string, string>;

const MAX_INCLUDES = 16;
const OTHER_ARCHITECTURES = ["ppc64le", "s390x", "riscv32", "riscv64", "loongarch32", "loongarch64", "armv6"];
const MACHINES: Record<string, string> = { x86_64: "x64", amd64: "x64", aarch64: "arm64", i686: "x86", armv7l: "arm" };

export function applies(platform: Platform | undefined, { facts }: Triplet): boolean {
  return platform?.holds(facts) ?? true;
}

export function machineTriplet({ arch, platform }: System): string {
  return `${MACHINES[arch] ?? arch}-${platform === "mac" ? "osx" : platform}`;
}

/** What vcpkg's own triplet of this name sets. */
function fromName(name: string): Variables | undefined {
  const [architecture = "", ...words] = name.split("-");
  const system = words.includes("xbox") ? "windows" : words.find((word) => Object.hasOwn(SYSTEMS, word));
  if (!system || ![...ARCHITECTURES, ...OTHER_ARCHITECTURES].includes(architecture)) return undefined;
  const isMicrosoft = system === "windows" || system === "uwp";
  const isStatic = isMicrosoft ? words.includes("static") : !words.includes("dynamic");
  return new Map([
    ["TARGET_ARCHITECTURE", architecture],
    ["CMAKE_SYSTEM_NAME", SYSTEMS[system]!],
    ["LIBRARY_LINKAGE", isStatic ? "static" : "dynamic"],
    ["CRT_LINKAGE", isMicrosoft && isStatic && !words.includes("md") ? "static" : "dynamic"],
    ["XBOX_CONSOLE_TARGET", words.includes("xbox") ? "xbox" : ""],
  ]);
}

/** Follows `set` and `include` outside any `if`. The file is never run. */
function fromFile(first: string, root: string, inputs: Inputs): Variables {
  const variables: Variables = new Map();
  let includes = 0;
  const read = (file: string): void => {
    let nesting = 0;
    for (const [, command, inside] of readText(file)
      .replace(/#.*/g, "")
      .matchAll(/^[ \t]*(\w+)[ \t]*\(([^()]*)/gm)) {
      const [name = "", ...values] = inside!.match(/"[^"]*"|\S+/g)?.map((word) => word.replaceAll('"', "")) ?? [];
      const action = command!.toLowerCase();
      if (action === "if" || action === "endif") nesting += action === "if" ? 1 : -1;
      else if (nesting > 0) continue;
      else if (action === "set") variables.set(name.replace(/^VCPKG_/, ""), values.join(";"));
      else if (action === "include" && includes++ < MAX_INCLUDES) {
        const path = name.replace("${CMAKE_CURRENT_LIST_DIR}", ".").replace("${VCPKG_ROOT_DIR}", () => root);
        if (isFile(resolve(dirname(file), path), inputs)) read(resolve(dirname(file), path));
      }
    }
  };
  read(first);
  return variables;
}

function factsOf(variables: Variables, isHost: boolean): Set<string> {
  const architecture = variables.get("TARGET_ARCHITECTURE") ?? "";
  const system =
    Object.keys(SYSTEMS).find((name) => SYSTEMS[name] === (variables.get("CMAKE_SYSTEM_NAME") ?? "")) ?? "";
  const derived = {
    arm: architecture === "arm64",
    arm32: architecture === "arm",
    windows: system === "uwp" || system === "mingw",
    bsd: system.endsWith("bsd"),
    xbox: Boolean(variables.get("XBOX_CONSOLE_TARGET")),
    static: variables.get("LIBRARY_LINKAGE") === "static",
    staticcrt: variables.get("CRT_LINKAGE") === "static",
    native: isHost,
  };
  const facts = new Set([architecture, system, ...Object.entries(derived).flatMap(([name, on]) => (on ? name : []))]);
  for (const forced of variables.get("DEP_INFO_OVERRIDE_VARS")?.split(";") ?? []) {
    if (forced.startsWith("!")) facts.delete(forced.slice(1));
    else facts.add(forced);
  }
  return facts;
}

export interface TripletSources {
  readonly overlays: readonly string[];
  /** The folder above the ports. */
  readonly root: string | undefined;
}

/** Reads `NAME.cmake` if there is one, and otherwise goes by vcpkg's way of naming triplets. */
export function loadTriplet(
  name: string,
  isHost: boolean,
  { overlays, root }: TripletSources,
  inputs: Inputs,
): Triplet {
  const folders = [...overlays, ...(root ? [join(root, "triplets"), join(root, "triplets", "community")] : [])];
  const isName = /^[a-z\d][a-z\d_.-]*$/.test(name);
  const file = isName && folders.map((folder) => join(folder, `${name}.cmake`)).find((path) => isFile(path, inputs));
  const variables = file ? fromFile(file, root ?? "", inputs) : isName && fromName(name);
  if (variables) return { name, facts: factsOf(variables, isHost) };
  throw new WizError(`there is no triplet "${name}"`, {
    code: "unknown-triplet",
    hint: "Name one such as x64-linux or arm64-osx-dynamic, or give the folder of its file with --overlay-triplets.",
  });
}
