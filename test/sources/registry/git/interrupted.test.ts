import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import { setTimeout } from "node:timers/promises";
import { expect } from "@jest/globals";
import { WIZ, testWith } from "../../../harness/sandbox.ts";
import { RemoteSandbox } from "./remote.ts";

const testWithGit = testWith("git");

function start(box: RemoteSandbox, program: string, args: string[], env = {}) {
  const child = spawn(program, args, { cwd: box.cwd, env: { ...box.env, ...env }, detached: true });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  return {
    child,
    output: () => output,
    ended: once(child, "close").then(([status, signal]) => ({ status, signal, output })),
  };
}

async function until(condition: () => boolean) {
  while (!condition()) await setTimeout(2);
}

/** Launches over and over. Each prints the release in its variable, and the one in its file. */
function launchBeside(box: RemoteSandbox) {
  const launch = `wiz use tool -- sh -c 'echo "$RELEASE $(cat "$TOOL/release.txt")"' || echo failed`;
  const { output, ended } = start(box, "sh", [
    "-c",
    `while [ -d ${box.cwd} ] && [ ! -e stop ]; do ${launch}; sleep 0.02; done`,
  ]);
  const lines = () => output().split("\n").slice(0, -1);
  return {
    /** Waits for a launch that began after this call. */
    async next() {
      const seen = lines().length;
      await until(() => lines().length > seen + 1);
      return lines().at(-1);
    },
    async stop() {
      box.write("work/stop", "");
      await ended;
      return [...new Set(lines())];
    },
  };
}

/** Each of these makes a sync hang at one stage, once it has made the file `stalled`. */
function stallingEnvironments(box: RemoteSandbox) {
  const stalled = box.path("stalled");
  const stall = box.write("stall", `#!/bin/sh\n"$@" | head -c 2000\ntouch ${stalled}\nsleep 170\n`);
  const inGit = (name: string, settings: string) => ({ GIT_CONFIG_GLOBAL: box.write(name, settings) });
  const preload = box.write(
    "preload.cjs",
    `const fs = require("fs"), { renameSync } = fs;
    fs.renameSync = (from, to) => {
      if (new RegExp(process.env.STALL_AT).test(to)) require("child_process").execFileSync("${stall}", ["true"]);
      renameSync(from, to);
    };`,
  );
  const node = box.write("stalling-node", `#!/bin/sh\nexec '${process.execPath}' --require ${preload} "$@"\n`);
  const beforeNaming = (pattern: string) => ({ _WIZ_NODE: node, STALL_AT: pattern });
  return [
    inGit("download", `[uploadpack]\npackObjectsHook = ${stall}\n`),
    inGit("checkout", `[filter "slow"]\nsmudge = ${stall} cat\n`),
    ...["/.wiz-index$", "/site/[0-9a-f]+$", "/registries.json$"].map(beforeNaming),
  ];
}

testWithGit("a sync that is killed at any stage leaves the old snapshot working", async () => {
  const box = new RemoteSandbox();
  box.publish("one");
  box.wiz(["registry", "add", box.url]);
  const launches = launchBeside(box);
  for (let i = 0; i < 200; i++) box.write(`site/many/${i}.json`, { identifier: `p${i}` });
  box.write("site/.gitattributes", "release.txt filter=slow\n");
  box.publish("two");

  for (const env of stallingEnvironments(box)) {
    const { child, ended } = start(box, WIZ, ["registry", "sync"], env);
    await until(() => fs.existsSync(box.path("stalled")) || child.exitCode !== null);
    fs.rmSync(box.path("stalled"));
    expect(await launches.next()).toBe("one one");
    process.kill(-child.pid!, "SIGKILL");
    expect((await ended).signal).toBe("SIGKILL");
    expect(await launches.next()).toBe("one one");
  }

  const rivals = await Promise.all([1, 2].map(() => start(box, WIZ, ["registry", "sync"]).ended));
  expect(rivals.map(({ status }) => status)).toEqual([0, 0]);
  expect(rivals.filter(({ output }) => output.includes("moved from"))).toHaveLength(1);
  expect(await launches.next()).toBe("two two");
  expect(await launches.stop()).toEqual(["one one", "two two"]);
  expect(fs.readdirSync(box.snapshots)).toEqual(["site"]);
});

testWithGit("launches never ask the remote, and go on when it is gone", async () => {
  const box = new RemoteSandbox();
  box.publish("one");
  box.git("update-server-info");
  let requests = 0;
  const server = createServer((request, response) => {
    requests++;
    fs.readFile(box.root + request.url!.split("?")[0], (error, data) =>
      response.writeHead(error ? 404 : 200).end(data),
    );
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const url = `http://me:hunter2@127.0.0.1:${(server.address() as { port: number }).port}/site/.git`;
  const added = await start(box, WIZ, ["registry", "add", url]).ended;
  expect(added.status).toBe(0);
  box.wiz(["registry", "add", box.url, "--name", "mirror"]);

  requests = 0;
  const launches = launchBeside(box);
  await launches.next();
  expect(requests).toBe(0);

  server.closeAllConnections();
  await once(server.close(), "close");
  const failed = await start(box, WIZ, ["registry", "sync"]).ended;
  expect(failed.status).toBe(1);
  expect(failed.output).toMatch(/cannot fetch http:[^]*site stays at [^]*mirror is up to date/);
  expect(added.output + failed.output + box.wiz(["registry", "list"]).stdout).not.toContain("hunter2");

  fs.rmSync(box.remote, { recursive: true });
  expect((await start(box, WIZ, ["registry", "sync", "mirror"]).ended).status).toBe(1);
  await launches.next();
  expect(await launches.stop()).toEqual(["one one"]);
});
