import { readFileSync } from "node:fs";
import { machine } from "node:os";
import type { System } from "../../core/model/system.ts";
import { orNothing } from "../../support/errors.ts";
import type { Inputs } from "../../support/files/inputs.ts";

const PLATFORMS: Record<string, string> = { darwin: "mac", win32: "windows" };

function firstText(paths: readonly string[], inputs: Inputs): string {
  const path = paths.find((candidate) => inputs.file(candidate));
  return (path && orNothing(() => readFileSync(path, "utf8"))) ?? "";
}

function operatingSystem(inputs: Inputs): Pick<System, "osName" | "osVersion"> {
  if (process.platform === "darwin") {
    const list = firstText(["/System/Library/CoreServices/SystemVersion.plist"], inputs);
    return { osName: "mac", osVersion: /<key>ProductVersion<\/key>\s*<string>([^<]*)/.exec(list)?.[1] ?? "" };
  }
  const release = firstText(["/etc/os-release", "/usr/lib/os-release"], inputs);
  return {
    osName: /^ID=["']?([^"'\n]*)/m.exec(release)?.[1] ?? process.platform,
    osVersion: /^VERSION_ID=["']?([^"'\n]*)/m.exec(release)?.[1] ?? "",
  };
}

export function hostSystem(inputs: Inputs): System {
  return { platform: PLATFORMS[process.platform] ?? process.platform, arch: machine(), ...operatingSystem(inputs) };
}
