// What the checks on real manifests have in common.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { installedPath } from "../../src/support/installation.ts";

export interface CheckedManifest {
  file: string;
  format: string;
  valid: boolean;
  error: { code: string; message: string } | null;
  warnings: string[];
  dependencies: { name: string; kind: string; state: string }[];
}

export const shared = resolve(process.argv[2]!);
export const scratch = mkdtempSync(join(tmpdir(), "wiz-check-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export function write(path: string, text: string | Buffer): string {
  const file = join(scratch, path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  return file;
}

export function wiz(...args: string[]): { status: number | null; stdout: string; stderr: string } {
  // The system's Python comes first: a version manager's shim would take far longer to start for each module.
  const env = { PATH: `/usr/bin:${process.env.PATH}`, HOME: scratch };
  return spawnSync(installedPath("bin", "wiz"), args, { cwd: scratch, env, encoding: "utf8", maxBuffer: 1 << 28 });
}

export function check(...args: string[]): CheckedManifest[] {
  return (JSON.parse(wiz("check", "--json", ...args).stdout) as { manifests: CheckedManifest[] }).manifests;
}
