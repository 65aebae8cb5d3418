import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "@jest/globals";
import { CountingSandbox } from "../../harness/counting.ts";
import { Sandbox } from "../../harness/sandbox.ts";

const tool = (version: string, TOOL = version) => ({ identifier: "tool", version, environ: { TOOL } });
/** Makes an index too large to be read at once. */
const filler = (size: number) => ({ identifier: "a-filler", description: "x".repeat(size) });
const USE = ["use", "tool", "--", "printenv", "TOOL"];

/** As NFS does when another host replaces the seal: from the nth read on, the open file is stale. */
const REPLACING = `
  const fs = require("node:fs"), { readSync } = fs, { SEAL, NEXT, NTH } = process.env;
  const { ino } = fs.statSync(SEAL);
  let reads = 0;
  fs.readSync = (descriptor, ...rest) => {
    if (fs.fstatSync(descriptor).ino !== ino || ++reads < NTH) return readSync(descriptor, ...rest);
    if (fs.existsSync(NEXT)) fs.renameSync(NEXT, SEAL);
    throw Object.assign(new Error("Unknown system error"), { errno: -require("node:os").constants.errno.ESTALE });
  };`;

test.each([
  ["another package", tool("1"), "1"],
  ["this package's value", tool("1", "edited"), "edited"],
  ["a new version", tool("2"), "2"],
])("a seal that is replaced at any read, for %s, is opened again", (_, next, value) => {
  const box = new Sandbox();
  const sealOf = (...definitions: object[]) => {
    definitions.forEach((data, i) => box.write(`registry/${i}.json`, data));
    box.wiz(["index", box.registry]);
    return box.read("registry/.wiz-index");
  };
  const [before, after] = [sealOf(filler(70_000), tool("1")), sealOf(filler(80_000), next)];
  // So that nothing but the seal can give the answer.
  fs.rmSync(box.path("registry/1.json"));
  const node = box.write(
    "node",
    `#!/bin/sh\nexec '${process.execPath}' -r '${box.write("nfs.cjs", REPLACING)}' "$@"\n`,
  );
  // The first line, the header, the bucket, the name and the definition.
  for (const nth of [1, 2, 3, 4, 5]) {
    const env = {
      _WIZ_NODE: node,
      SEAL: box.write("registry/.wiz-index", before),
      NEXT: box.write("next", after),
      NTH: `${nth}`,
    };
    expect(box.wiz(["--no-cache", "-r", box.registry, ...USE], { env })).toEqual({
      status: 0,
      stdout: `${value}\n`,
      stderr: "",
    });
    expect(fs.existsSync(env.NEXT)).toBe(false);
  }
});

test.each(['"TOOL"', '"bodies"', '[["a-filler"'])(
  "a cached index that is damaged at %s is built again",
  async (place) => {
    const box = new CountingSandbox(filler(70_000), tool("1"));
    await setTimeout(50);
    await box.warm(USE);
    const [index] = box.cached("indexes");
    const whole = box.read(index!);
    expect(whole).toContain(place);
    box.write(index!, whole.replaceAll(place, "\0".repeat(place.length)));
    expect(box.wiz(["use", "tool==1", ...USE.slice(2)])).toEqual({ status: 0, stdout: "1\n", stderr: "" });
    expect(box.read(index!)).toBe(whole);
  },
);
