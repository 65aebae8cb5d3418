import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { Sandbox } from "../harness/sandbox.ts";

function healthy() {
  const box = new Sandbox({ identifier: "tool", version: "1" });
  box.env.SHELL = "/bin/bash";
  box.write("home/.bashrc", 'eval "$(wiz init bash)"\n');
  box.write("work/wiz.toml", 'use = ["tool"]\n');
  box.wiz(["index", box.registry]);
  box.wiz(["allow"]);
  return box;
}

function doctor(box) {
  const { status, stdout, stderr } = box.wiz(["doctor", "--json"]);
  const { ok, findings } = JSON.parse(stdout);
  expect({ ok, stderr }).toEqual({ ok: status === 0, stderr: "" });
  return { status, findings, faults: findings.filter((finding) => finding.status !== "ok") };
}

test("a good set-up has no fault in any topic", () => {
  const box = healthy();
  const { status, findings, faults } = doctor(box);
  expect([status, faults]).toEqual([0, []]);
  const topics = ["node", "shell", "settings", "registry", "project", "cache", "speed"];
  expect([...new Set(findings.map(({ topic }) => topic))]).toEqual(topics);
  expect(box.wiz(["doctor"]).stdout).toMatch(/^ok {7}node: .*\n(.*\n)+Nothing is broken.\n$/);
});

test("it changes nothing, and makes no cache", () => {
  const box = new Sandbox({ identifier: "tool" });
  box.write("work/wiz.toml", 'use = ["tool"]\ncommand.record = "steps"');
  const tree = () => box.run("find", [box.root, "-printf", "%p %C@\n"]).stdout;
  const before = tree();
  expect(doctor(box).status).toBe(0);
  expect(tree()).toBe(before);
});

const config = (text) => (box) => box.write("home/.wiz/config.toml", text);
const variable = (name, value) => (box) => (box.env[name] = value.replace("$", box.env[name]));

test.each([
  ["registry", "broken", "missing", "mount", variable("WIZ_REGISTRY_PATH", "/no/mount:$")],
  [
    "registry",
    "broken",
    "new.json is added",
    "wiz index",
    (box) => box.write("registry/new.json", { identifier: "new" }),
  ],
  ["registry", "warning", "bad.json:1", "cut short", (box) => box.write("home/.wiz/registry/bad.json", "{")],
  ["settings", "broken", "config.toml:1", "Correct that line", config("use = [")],
  ["settings", "broken", "passthrough", "Correct that line", config("environ.passthrough = 1")],
  ["settings", "broken", "WIZ_CONFIG", "Correct it", variable("WIZ_CONFIG", "/no/site.toml")],
  ["settings", "warning", "command.no_locl", "command.no_local", config("command.no_locl = true")],
  ["shell", "warning", ".bashrc", 'eval "$(wiz init bash)"', (box) => box.write("home/.bashrc", "# wiz init bash")],
  ["shell", "broken", "set-up for zsh", "wiz init bash", (box) => box.write("home/.bashrc", 'eval "$(wiz init zsh)"')],
  ["shell", "note", "/bin/ksh", "bash, zsh", variable("SHELL", "/bin/ksh")],
  ["node", "warning", "_WIZ_NODE", "unset", variable("_WIZ_NODE", "/no/node")],
  [
    "node",
    "warning",
    "another one",
    "first on PATH",
    (box) => (box.env.PATH = `${box.write("old/wiz", "#!/bin/sh").slice(0, -4)}:${box.env.PATH}`),
  ],
  ["project", "broken", '"tol"', '"tool"', (box) => box.write("work/wiz.toml", 'use = ["tol"]')],
  ["project", "warning", "changed since", "wiz allow", (box) => box.write("work/wiz.toml", 'use = ["tool==1"]')],
  ["project", "note", "denied", "wiz allow", (box) => box.wiz(["deny"])],
  [
    "cache",
    "warning",
    "other users can write",
    "XDG_CACHE_HOME",
    (box) => fs.chmodSync(box.path("home/.cache/wiz"), 0o777),
  ],
  [
    "speed",
    "warning",
    "plugin",
    "${NAME}",
    (box) => box.write("home/.wiz/plugins/a.cjs", "exports.register = () => {}"),
  ],
  ["speed", "warning", "config.toml:2", "Remove that line", config("[command]\nverbosity = 'info'")],
  [
    "speed",
    "warning",
    "500 definitions",
    "wiz index",
    (box) => {
      for (let n = 0; n < 500; n++) box.write(`home/.wiz/registry/${n}.json`, { identifier: `p${n}` });
    },
  ],
])("%s, %s: %s", (topic, status, message, cure, spoil) => {
  const box = healthy();
  spoil(box);
  const result = doctor(box);
  const expected = { topic, status, message: expect.stringContaining(message), cure: expect.stringContaining(cure) };
  expect(result.faults).toContainEqual(expected);
  expect(result.status).toBe(status === "broken" ? 1 : 0);
});

test("a registry that is left out for its variable is only noted", () => {
  const box = new Sandbox();
  box.write("home/.wiz/config.toml", `registry.paths = ["${box.folder("site")}", "/jobs/\${JOB}"]`);
  expect(doctor(box)).toMatchObject({
    status: 0,
    faults: expect.arrayContaining([expect.objectContaining({ cure: "Set JOB to use it." })]),
  });
});

test("where that leaves no registry, the one cure is to set the variable", () => {
  const box = new Sandbox();
  box.write("home/.wiz/config.toml", 'registry.paths = ["/jobs/${JOB}"]');
  const { status, faults } = doctor(box);
  expect(status).toBe(1);
  expect(faults.filter(({ topic }) => topic === "registry")).toMatchObject([
    { status: "broken", cure: "Set JOB to use it." },
  ]);
});
