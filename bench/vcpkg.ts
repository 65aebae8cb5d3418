import { join } from "node:path";
import { PortsRepository } from "../test/harness/ports-repository.ts";
import { NODE, wizJob } from "./jobs.ts";
import { timed, type Row } from "./report.ts";
import { timeJobs } from "./timing.ts";
import { WIZ, type Workspace } from "./workspace.ts";

/** About as many as the main registry has, since its baseline is read whole. */
const PORTS = 2900;
const NEEDED = 100;
const RELEASES = 20;
const BASELINE = 10;
const DEPENDENCIES = 8;

/** Each port needs several of those before it, at a minimum that is looked up too. */
function release(count: number, major: number): Record<string, Record<string, unknown>> {
  const ports = Array.from({ length: count }, (_, i) => {
    const dependencies = Array.from({ length: DEPENDENCIES }, (_, back) => i - 1 - back)
      .filter((j) => j >= 0)
      .map((j) => ({ name: `port${j}`, "version>=": "1.0" }));
    return [`port${i} ${major}.0`, { description: "A library", license: "MIT", dependencies }] as const;
  });
  return Object.fromEntries(ports);
}

/** `wiz check` on a project whose versions are all in the packed history of a clone that has moved on. */
export function measureVcpkg(space: Workspace): Row[] {
  const clone = new PortsRepository(join(space.root, "vcpkg"));
  const commits = Array.from({ length: RELEASES }, (_, i) => clone.publish(release(i === 0 ? PORTS : NEEDED, i + 1)));
  clone.git("gc", "--quiet");
  const names = Array.from({ length: NEEDED }, (_, i) => `port${i}`);
  const project = { dependencies: names, "builtin-baseline": commits[BASELINE - 1] };
  const manifest = space.write("vcpkg-project/vcpkg.json", JSON.stringify(project));
  const installed = (name: string): string =>
    `Package: ${name}\nVersion: ${BASELINE}.0\nArchitecture: x64-linux\nStatus: install ok installed\n`;
  space.write("vcpkg-project/vcpkg_installed/vcpkg/status", names.map(installed).join("\n"));

  const args = ["check", manifest, "--ports", clone.path, "--triplet", "x64-linux"];
  // It throws unless every port is met.
  space.run(WIZ, ...args);
  const time = timeJobs(space, { node: NODE, check: wizJob(space, "vcpkg", () => args) });
  return [timed(`\`wiz check\`, ${NEEDED} ports at a baseline`, time.check, time.node)];
}
