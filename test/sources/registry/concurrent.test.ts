import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect } from "@jest/globals";
import { ANNA, BORIS, CHEN, TEAM, TeamSandbox, testAsUsers } from "../../harness/team.ts";

const STEPS = 8;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function generator(seed: number) {
  return (below: number) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * below);
}

testAsUsers.each([1, 2])("users who write at once, some interrupted, lose nothing (seed %i)", async (seed) => {
  const box = new TeamSandbox(0o2770);
  for (let i = 0; i < 200; i++) box.give(box.write(`registry/filler-${i}.json`, { identifier: `filler${i}` }), 0o660);
  const common = box.give(box.write("registry/common.json", { identifier: "common" }), 0o660);
  box.as(ANNA, ["index", box.registry]);
  const lock = box.path("registry/.wiz-index.lock");
  const holds = (pid: number | undefined) => {
    try {
      return fs.readlinkSync(lock).startsWith(`${pid}@`);
    } catch {
      return false;
    }
  };

  const finished = { install: [] as string[], edit: [] as string[], index: [] as string[] };
  let interrupted = 0;
  const work = async (user: number) => {
    const random = generator(seed * 7919 + user * 104729);
    for (let step = 0; step < STEPS; step++) {
      const name = `N_${user}_${step}`;
      const kind = (["install", "edit", "edit", "index"] as const)[(step + random(2)) % 4]!;
      const { child, ended } = box.start(
        user,
        {
          install: ["install", box.write(`${name}.json`, { identifier: name }), "-o", box.registry],
          edit: ["edit", common, "--set", `environ.${name}`, "1"],
          index: ["index", box.registry],
        }[kind],
      );
      const [fate, delay, signal] = [random(5), random(300), SIGNALS[random(3)]!];
      if (fate === 0) await setTimeout(delay);
      if (fate === 1) while (child.exitCode === null && !holds(child.pid)) await setTimeout(1);
      if (fate <= 1) child.kill(signal);
      const outcome = await ended;
      if (outcome.signal) interrupted++;
      else {
        expect(outcome).toMatchObject({ status: 0 });
        finished[kind].push(name);
        // At once, since the next reseal would make up for a write that this one has missed.
        const seal = box.read("registry/.wiz-index");
        expect([...finished.install, ...finished.edit].filter((done) => !seal.includes(`"${done}"`))).toEqual([]);
      }
    }
  };
  await Promise.all([ANNA, BORIS, CHEN].map(work));

  expect(Math.min(interrupted, finished.install.length, finished.edit.length)).toBeGreaterThan(0);
  expect(fs.readdirSync(box.registry).filter((name) => name.startsWith("."))).toEqual([".wiz-index"]);
  expect(box.as(CHEN, ["index", "--check", box.registry])).toMatchObject({ status: 0, stdout: "" });
  const { stdout, stderr } = box.as(BORIS, ["use", "common", ...finished.install, "--", "env"]);
  expect(stderr).toBe("");
  for (const name of finished.edit) expect(stdout).toContain(`${name}=1\n`);
  expect(box.access(common)).toBe(`${ANNA}:${TEAM} 660`);
});
