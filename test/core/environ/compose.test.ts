import { inflateSync } from "node:zlib";
import { expect, test } from "@jest/globals";
import { Sandbox } from "../../harness/sandbox.ts";

const box = new Sandbox(
  { identifier: "plain" },
  { identifier: "low", environ: { LIST: "low:${LIST}", MANPATH: "/man:${MANPATH}", LATE: "$SET/x", SET: "low" } },
  { identifier: "high", requirements: ["low"], environ: { LIST: "$LIST:high", SET: "high", OPEN: "${NOBODY}" } },
  { identifier: "echo", environ: { COPY: "${TMPDIR}", SET: "1" } },
);
const env = { DISPLAY: ":0", LC_TIME: "C", SECRET: "outside", TMPDIR: "/$SET" };

test("the start is clean but for what a desktop needs", () => {
  const names = (...flags: string[]) =>
    Object.keys(box.environment(["use", ...flags, "plain"], { env }))
      .filter((name) => !/^_?WIZ_/.test(name))
      .sort();
  expect(names("--pure")).toEqual(["HOME", "HOSTNAME", "PATH", "USER"]);
  expect(names()).toEqual([...names("--pure"), "DISPLAY", "LANG", "LC_TIME", "TMPDIR"].sort());
  expect(names("--inherit")).toContain("SECRET");
  expect(box.wiz(["use", "--pure", "--inherit", "plain", "--", "true"]).status).toBe(2);
});

test("packages apply in order, and a replaced value names both", () => {
  expect(box.environment(["use", "high"])).toMatchObject({
    LIST: "low:high",
    MANPATH: "/man:",
    LATE: "high/x",
    OPEN: "${NOBODY}",
  });
  const { stderr } = box.wiz(["use", "high", "--", "true"]);
  expect(stderr).toBe("wiz: warning: high replaces the value that low gave SET\n");
});

test("text from the caller is never expanded", () => {
  expect(box.environment(["use", "echo"], { env }).COPY).toBe("/$SET");
});

test("WIZ_CONTEXT lists the packages and the registries", () => {
  const { WIZ_CONTEXT } = box.environment(["use", "high"]);
  expect(JSON.parse(String(inflateSync(Buffer.from(WIZ_CONTEXT, "base64"))))).toEqual([
    ["low", "high"],
    [box.registry],
  ]);
});
