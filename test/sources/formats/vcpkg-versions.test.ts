import fs from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { PortsRepository } from "../../harness/ports-repository.ts";
import { VcpkgBox, atLeast, feature } from "./vcpkg-support.ts";

const CONTROL = `Source: elder
Version: 0.9
Port-Version: 2
Description: An old port
  on two lines
Build-Depends: moss[core], silt (windows && !uwp),
  dated (!(osx, uwp)||ios)
Default-Features: wet

Feature: wet
Description: More
Build-Depends: reed[core,tall]

Feature: c++17
Description: Nothing can ask for this
`;

describe("with a baseline", () => {
  const box = new VcpkgBox({});
  const clone = new PortsRepository(box.path("vcpkg"));
  clone.publish({
    "reed 0.5": { dependencies: [atLeast("moss", "3.0")] },
    "dated 1.0": {},
    "word old": { scheme: "version-string" },
  });
  const baseline = clone.publish({
    "reed 1.0": { dependencies: [atLeast("moss", "1.1"), "silt"], features: { tall: feature() } },
    "moss 1.0": {},
    "silt 1.0": {},
    "dated 2024-01-01": { scheme: "version-date" },
    "word new": { scheme: "version-string" },
    "elder 0.9#2": CONTROL,
    "fern 1.0": { dependencies: [atLeast("moss", "1.7"), { name: "silt", features: ["fine"] }] },
  });
  clone.publish({
    "reed 1.1": { dependencies: [atLeast("moss", "2.0")] },
    "moss 1.1": {},
    "fern 2.0": {},
    "late 1.0": {},
  });
  clone.publish({
    "reed 1.2": { dependencies: ["moss"] },
    "moss 1.1#1": {},
    "word new#1": { scheme: "version-string" },
  });
  clone.publish({
    "reed 2.0": { dependencies: [atLeast("moss", "3.0")] },
    "moss 2.0": {},
    "dated 2024-01-01.1": { scheme: "version-date" },
  });
  clone.publish({ "moss 3.0": {}, "silt 1.1.0": { scheme: "version-semver", features: { fine: feature() } } });
  const versions = (dependencies, overrides = {}) =>
    box.versions({
      dependencies,
      "builtin-baseline": baseline,
      overrides: Object.entries(overrides).map(([name, version]) => ({ name, version })),
    });

  test.each([
    ["a port starts at the baseline", ["moss"], "moss 1.0"],
    ["a lower minimum changes nothing", [atLeast("reed", "0.5")], "moss 1.1, reed 1.0, silt 1.0"],
    ["the highest minimum wins", [atLeast("moss", "1.1#1"), atLeast("moss", "1.1")], "moss 1.1#1"],
    ["a false platform gives no minimum", ["moss", atLeast("moss", "3.0", { platform: "osx" })], "moss 1.0"],
    ["the baseline's minimums outlive it, and its ports do not", [atLeast("reed", "1.2")], "moss 1.1, reed 1.2"],
    ["so do those of a lower minimum", [atLeast("reed", "1.2"), atLeast("reed", "1.1")], "moss 2.0, reed 1.2"],
    ["in either order", [atLeast("reed", "1.1"), atLeast("reed", "1.2")], "moss 2.0, reed 1.2"],
    [
      "and so do the features that it asks for",
      [atLeast("fern", "2.0"), atLeast("silt", "1.1.0")],
      "fern 2.0, silt[fine] 1.1.0",
    ],
    [
      "dates and equal texts have an order",
      [atLeast("dated", "2024-01-01.1"), atLeast("word", "new#1")],
      "dated 2024-01-01.1, word new#1",
    ],
    ["CONTROL is read", ["elder"], "dated 2024-01-01, elder[wet] 0.9#2, moss 1.1, reed[tall] 1.0, silt 1.0"],
  ])("%s", (_, dependencies, expected) => {
    expect(versions(dependencies)).toBe(expected);
  });

  test("an override is exact, silences minimums, needs no baseline entry and adds nothing", () => {
    const overrides = { reed: "0.5", moss: "1.1#1", late: "1.0", silt: "no such" };
    expect(versions([atLeast("reed", "9"), "late"], overrides)).toBe("late 1.0, moss 1.1#1, reed 0.5");
  });

  test.each([
    [[atLeast("moss", "1.5")], {}, /vcpkg.json:3: .* has no moss 1.5\nIt has 3.0, 2.0, 1.1#1, 1.1, 1.0\./],
    [["fern"], {}, /@\w{40}:vcpkg.json:1: .* has no moss 1.7/],
    [["moss"], { moss: "1.1#2" }, /has no moss 1.1#2\nIt has 1.1#1, 1.1, 3.0/],
    [["late"], {}, /no port "late" in the baseline.*\n.*x-update-baseline/],
    [["mos"], {}, /Did you mean "moss"/],
    [[atLeast("dated", "1.0")], {}, /dated 1.0 \(a "version"\) cannot be compared.*\n.*"overrides"/],
    [[atLeast("word", "old")], {}, /word old .* cannot be compared with the baseline's new/],
    [[atLeast("reed", "1.2", { features: ["tall"] })], {}, /reed has no feature "tall" in version 1.2/],
  ])("%j with overrides %j is refused", (dependencies, overrides, message) => {
    expect(versions(dependencies, overrides)).toMatch(message);
  });

  test("an overlay beats an override", () => {
    box.port("over/moss", "moss", { version: "0.1" });
    versions([atLeast("moss", "2.0")], { moss: "3.0" });
    expect(box.versions(undefined, "--overlay-ports", "../over")).toBe("moss 0.1");
  });

  test("what is installed is compared with the choice, and plays no part in it", () => {
    versions(["reed"]);
    box.install({ name: "reed" }, { name: "moss", version: "3.0" }, { name: "silt", version: "0.1" });
    expect(box.check().dependencies).toMatchObject([
      { name: "moss", state: "wrong-version", wanted: "1.1", detail: expect.stringContaining("baseline's 1.0") },
      { name: "reed", state: "met" },
      { name: "silt", state: "wrong-version", wanted: "1.0", found: "0.1" },
    ]);
    box.install();
  });

  test("one git process reads all, whatever repository the caller is in", () => {
    versions(["elder", atLeast("fern", "2.0")]);
    const log = box.path("git.log");
    expect(box.wiz(["check"], { env: { GIT_TRACE: log, GIT_DIR: "/nowhere" } }).stdout).toContain("elder[wet]");
    expect(box.read(log).match(/built-in: git \S+/g)).toEqual(["built-in: git cat-file"]);
  });

  test.each([
    ["shallow", "--depth=1", /is a shallow clone, and lacks the baseline \w{40}\n.*git -C \S+ fetch --unshallow/],
    ["partial", "--filter=blob:none", /is a partial clone, and lacks the baseline/],
  ])("a %s clone says how to get its history, and fetches nothing itself", (name, option, message) => {
    clone.git("config", "uploadpack.allowFilter", "true");
    clone.git("clone", "--quiet", option, `file://${clone.path}`, box.path(name));
    versions(["moss"]);
    expect(box.versions(undefined, "--ports", box.path(name))).toMatch(message);
    const [, advice] = /: (git -C .*)/.exec(box.versions(undefined, "--ports", box.path(name)))!;
    expect(box.run("sh", ["-c", advice]).status).toBe(0);
    expect(box.versions(undefined, "--ports", box.path(name))).toBe("moss 1.0");
  });

  test("without git's history, what vcpkg unpacked will do", () => {
    const copy = ["--ports", box.folder("copy")];
    for (const name of ["ports", "versions"])
      fs.cpSync(`${clone.path}/${name}`, box.path(`copy/${name}`), { recursive: true });
    versions(["moss"]);
    expect(box.versions(undefined, ...copy)).toContain("copy is no git clone");
    const kept = "copy/buildtrees/versioning_";
    box.write(`${kept}/baselines/${baseline}/baseline.json`, clone.git("show", `${baseline}:versions/baseline.json`));
    expect(box.versions(undefined, ...copy)).toContain("lacks the files of moss 1.0");
    const tree = `${kept}/versions/moss/${clone.trees.get("moss 1.0")}`;
    box.port(tree, "moss");
    expect(box.versions(undefined, ...copy)).toBe("moss 1.0");
    box.port(tree, "moss", { version: "1.5" });
    expect(box.versions(undefined, ...copy)).toContain("this is moss 1.5, which its registry lists as moss 1.0");
    fs.rmSync(box.path("copy/versions/m-"), { recursive: true });
    box.port("copy/ports/moss", "moss");
    expect(box.versions(undefined, ...copy)).toBe("moss 1.0");
  });

  test("a baseline that the clone lacks is named", () => {
    const project = { dependencies: ["moss"], "builtin-baseline": "0".repeat(40) };
    expect(box.versions(project)).toMatch(/vcpkg.json:5: .*vcpkg lacks the baseline 0{40}\n.*fetch$/);
  });
});
