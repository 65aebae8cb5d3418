import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { PortsRepository } from "../../harness/ports-repository.ts";
import { VcpkgBox, atLeast } from "./vcpkg-support.ts";

const COMMIT = "a".repeat(40);
const USE = ["use", "--", "/usr/bin/printenv", "WIZ_CONTEXT"];

class TeamBox extends VcpkgBox {
  readonly team = new PortsRepository(this.path("team"));
  readonly baseline = this.team.publish({ "log 1.0": {} });
  /** wiz leaves a URL with an escape in it to git, as it does that of another machine. */
  readonly url = `file://${this.root}/te%61m`;
  readonly copies = this.path("home/.wiz/checkouts");

  constructor() {
    super({ dependencies: ["log"] });
    this.write("work/wiz.toml", 'manifests = ["vcpkg.json"]\n');
  }

  configure(repository: string, more = {}) {
    const registry = { kind: "git", repository, baseline: this.baseline, ...more };
    this.write("work/vcpkg-configuration.json", { "default-registry": registry });
  }

  /** What standing in the project comes to. */
  standing() {
    const { stdout, stderr } = this.wiz(["use", "--view"]);
    return [...new Set(stdout.match(/vcpkg::\S+/g))].sort().join(" ") || stderr;
  }
}

/** A filesystem registry in which every port has one version. */
function shelf(box: VcpkgBox, version: string, names: string[], packages?: string[]) {
  const path = `shelf-${version}`;
  const baseline = Object.fromEntries(names.map((name) => [name, { baseline: version }]));
  box.write(`work/${path}/versions/baseline.json`, { default: baseline, empty: {} });
  for (const name of names) {
    box.write(`work/${path}/versions/${name[0]}-/${name}.json`, { versions: [{ path: `$/${name}/v`, version }] });
    box.port(`work/${path}/${name}/v`, name, { version });
  }
  return { kind: "filesystem", path, packages };
}

test("a name goes to the exact pattern, then the longest, then the first, and never on to another", () => {
  const names = ["a", "a-b", "a-b-c", "a-x", "z"];
  const box = new VcpkgBox({ dependencies: names });
  const registries = [
    { kind: "artifact", name: "tools", location: "tools.zip" },
    shelf(box, "1", names, ["a*", "a-b-c*"]),
    shelf(box, "2", names, ["a*", "a-b*"]),
    shelf(box, "3", names, ["a-b-c", "only"]),
  ];
  const configure = (rest) => box.write("work/vcpkg-configuration.json", { registries, "default-registry": rest });
  configure(shelf(box, "4", [...names, "only"]));
  expect(box.versions()).toBe("a 1, a-b 2, a-b-c 3, a-x 1, z 4");
  expect(box.check().warnings).toEqual([expect.stringContaining('"a*" is given twice')]);
  expect(box.versions({ dependencies: ["only"] })).toMatch(/no port "only" in the baseline of the registry .*shelf-3/);
  configure(null);
  expect(box.versions({ dependencies: ["z"] })).toContain('no registry takes the port "z"');
});

test("a filesystem registry has named baselines, and its paths stay inside it", () => {
  const box = new VcpkgBox({});
  const registry = shelf(box, "1", ["a"]);
  const versions = (baseline?: string) =>
    box.versions({ dependencies: ["a"], configuration: { "default-registry": { ...registry, baseline } } });
  expect(versions("empty")).toContain('no port "a" in the baseline');
  expect(versions("other")).toMatch(/no baseline "other"\nIt has: default and empty/);
  box.write("work/shelf-1/versions/a-/a.json", { versions: [{ path: "$/../shelf-1/a/v", version: "1" }] });
  expect(versions()).toMatch(/a.json:4: .* must start with "\$\/"/);
});

test("a configuration is checked without reading its registries", () => {
  const git = { kind: "git", repository: "team", baseline: COMMIT };
  const cases = [
    [{ registries: [{ ...git, packages: ["a"] }] }, "needs a baseline for its other ports"],
    [{ registries: [git] }, 'needs "packages"'],
    [{ registries: [{ ...git, packages: ["a*b"] }] }, "neither a name nor a pattern"],
    [{ "default-registry": { ...git, baseline: "main" } }, "40 hexadecimal digits"],
    [{ "default-registry": { ...git, reference: "--all" } }, "cannot be a branch or tag"],
    [{ "default-registry": { ...git, referense: "main" } }, "unknown key"],
    [{ "default-registry": { kind: "svn" } }, "no kind of registry"],
  ] as const;
  const box = new VcpkgBox({ "builtin-baseline": COMMIT, configuration: { "default-registry": git } });
  expect(box.check()).toMatchObject({ status: 0, warnings: [expect.stringContaining("has no effect")] });
  const files = cases.map(([configuration], i) => box.write(`case-${i}/vcpkg.json`, { configuration }));
  const { manifests } = JSON.parse(box.wiz(["check", "--validate", "--json", ...files]).stdout);
  expect(manifests.map(({ error }) => error?.message)).toEqual(cases.map(([, text]) => expect.stringContaining(text)));
});

test("a repository on this machine is read in place, at its reference", () => {
  const box = new TeamBox();
  box.team.git("checkout", "--quiet", "-b", "next");
  box.team.publish({ "log 2.0": {} });
  box.team.git("checkout", "--quiet", "main");
  box.configure("../team");
  expect(box.versions({ dependencies: [atLeast("log", "2.0")] })).toContain("has no log 2.0");
  box.configure("../team", { reference: "next" });
  expect(box.standing()).toBe("vcpkg::log==2.0");
  box.configure("../team", { reference: "gone" });
  expect(box.versions()).toContain('has no branch or tag "gone"');
  expect(fs.existsSync(box.copies)).toBe(false);
});

test("a remote one is fetched for what is missing, and never by standing in the project", () => {
  const box = new TeamBox();
  box.configure(box.url);
  box.write("vcpkg/.git", "gitdir: ../.git/modules/vcpkg\n");
  box.folder("vcpkg/ports");
  expect(box.standing()).toMatch(/has not been fetched.*\n.*wiz check/);
  expect(fs.existsSync(box.copies)).toBe(false);
  expect(box.wiz(["check"]).stderr).toContain("Fetching");
  expect(box.wiz(["check"]).stderr).not.toContain("Fetching");
  expect(box.wiz(["check", "--fetch"]).stderr).toContain("Fetching");
  expect(box.standing()).toBe("vcpkg::log==1.0");

  box.team.publish({ "log 2.0": {} });
  box.write("work/vcpkg.json", { dependencies: [atLeast("log", "2.0")] });
  expect(box.standing()).toContain("has not been fetched as far as log 2.0");
  expect(box.versions()).toBe("log 2.0");

  box.team.git("checkout", "--quiet", "-b", "aside");
  const baseline = box.team.publish({ "new 1.0": {} });
  box.configure(box.url, { baseline, reference: "main" });
  expect(box.versions({ dependencies: ["new"] })).toBe("new 1.0");
  box.configure(`${box.url}-gone`);
  expect(box.check().error).toMatchObject({ code: "fetch-failed" });
});

test("vcpkg's cache saves the fetch, and its lock holds the lists where they were", () => {
  const box = new TeamBox();
  box.configure(box.url);
  const locked = box.team.publish({ "log 2.0": { dependencies: ["old"] }, "old 1.0": {} });
  box.team.publish({ "log 2.0": {} });
  box.team.git("clone", "--quiet", "--no-checkout", ".", box.path("cache/git"));
  box.env.X_VCPKG_REGISTRIES_CACHE = box.path("cache");
  expect(box.standing()).toBe("vcpkg::log==1.0");

  const overrides = Object.entries({ log: "2.0", old: "1.0" }).map(([name, version]) => ({ name, version }));
  box.write("work/vcpkg.json", { dependencies: ["log"], overrides });
  const lock = box.write("work/vcpkg_installed/vcpkg/vcpkg-lock.json", { [box.url]: { HEAD: locked } });
  expect(box.versions()).toBe("log 2.0, old 1.0");
  expect(fs.existsSync(box.copies)).toBe(false);
  box.write(lock, "{ cut sh");
  expect(box.versions()).toBe("log 2.0");
});

test("a vcpkg without ports finds the builtin baseline in its cache", () => {
  const box = new TeamBox();
  box.env.GIT_ALLOW_PROTOCOL = "file";
  box.write("vcpkg/.vcpkg-root", "");
  box.write("vcpkg/vcpkg-bundle.json", { usegitregistry: true });
  box.team.git("clone", "--quiet", "--no-checkout", ".", box.path("home/.cache/vcpkg/registries/git"));
  box.write("work/vcpkg.json", { dependencies: ["log"], "builtin-baseline": box.baseline });
  expect(box.standing()).toBe("vcpkg::log==1.0");
});

test("a kept plan follows the registry's branch, packed or not, and vcpkg's lock", async () => {
  const box = new TeamBox();
  const first = box.team.publish({ "log 1.0": {}, "extra 1.0": {} });
  box.configure(box.team.path, { baseline: first });
  const changes = [
    () => box.team.publish({ "log 1.0": { dependencies: ["extra"] } }),
    () => box.team.git("checkout", "--quiet", "-b", "back", first) + box.team.git("pack-refs", "--all"),
    () => box.team.git("update-ref", "refs/heads/back", "main") + box.team.git("pack-refs", "--all"),
    () => box.write("work/vcpkg_installed/vcpkg/vcpkg-lock.json", { [box.team.path]: { HEAD: first } }),
  ];
  for (const change of changes) {
    const before = await box.warm(USE);
    change();
    const after = box.launch(USE);
    expect(after.status).toBe(0);
    expect(after.stdout).not.toBe(before.stdout);
  }
});
