import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { ROOT, Sandbox } from "../harness/sandbox.ts";

test("--record still writes what format 1 holds", () => {
  const box = new Sandbox();
  const fixtures = `${ROOT}/test/fixtures/record`;
  const system = ["--platform", "linux", "--architecture", "x86_64", "--os-name", "debian", "--os-version", "12"];
  const args = ["-r", `${fixtures}/registry`, ...system, "--record", box.folder("records"), "use", "--view", "app"];
  expect(box.wiz(args).status).toBe(0);
  const [name] = fs.readdirSync(box.path("records"));
  expect(JSON.parse(box.read(`records/${name}`))).toMatchObject({
    ...JSON.parse(box.read(`${fixtures}/format-1.json`)),
    wiz: expect.any(String),
    time: expect.stringMatching(/^\d{4}-.*Z$/),
    registries: [`${fixtures}/registry`],
  });
});
