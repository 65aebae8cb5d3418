import type { SystemData } from "./definition.ts";
import { admitsVersion, parseRequest } from "./request.ts";

export interface System {
  /** `linux`, `mac` or `windows`. */
  readonly platform: string;
  /** What `uname -m` prints. */
  readonly arch: string;
  readonly osName: string;
  /** Empty for a distribution that has none. */
  readonly osVersion: string;
}

const ENTERPRISE_LINUX = ["centos", "redhat", "rhel", "rocky", "almalinux", "ol"];

export function fitsSystem(wanted: SystemData | undefined, system: System): boolean {
  if (!wanted) return true;
  if (wanted.platform !== undefined && wanted.platform !== system.platform) return false;
  if (wanted.arch !== undefined && wanted.arch !== system.arch) return false;
  if (wanted.os === undefined) return true;
  const os = parseRequest(wanted.os);
  const named = os.identifier === system.osName || (os.identifier === "el" && ENTERPRISE_LINUX.includes(system.osName));
  return named && admitsVersion(os, system.osVersion);
}

export function describeWantedSystem(wanted: SystemData | undefined): string {
  return [wanted?.platform, wanted?.arch, wanted?.os].filter(Boolean).join(" ") || "any system";
}

export function describeSystem({ platform, arch, osName, osVersion }: System): string {
  return `${platform} ${arch} ${osName} ${osVersion}`.trim();
}
