// Random steps in a real shell, beside a model of what is loaded in it and in each shell beneath it.
import { describe, expect } from "@jest/globals";
import fc from "fast-check";
import { Sandbox, testWith } from "../../harness/sandbox.ts";
import { LOGIN, Prompt, SHELLS, initLine, pathOf, saved, snapshot, writeRc } from "./shells.ts";

const NAMES = ["started", "asked", "project"];
const STANDARD_DATA = ["/usr/local/share", "/usr/share"];

const definition = (name) => ({
  identifier: name,
  environ: {
    OWNER: name,
    PATH: `/${name}/bin:\${PATH}`,
    PYTHONPATH: `/${name}/python:\${PYTHONPATH}`,
    MANPATH: `/${name}/man:\${MANPATH}`,
    XDG_DATA_DIRS: `/${name}/share:\${XDG_DATA_DIRS}`,
  },
  command: { [`from-${name}`]: "echo yes" },
});

interface Level {
  /** Lowest first. */
  loaded: string[];
  isInside: boolean;
  /** Entries that were put ahead of the packages' by hand. */
  ahead: string[];
}

const without = (loaded, ...names) => loaded.filter((name) => !names.includes(name));

/** Each changes the model and returns the line to type, or nothing if it does not apply. */
function steps(shell, box): Record<string, (levels: Level[], now: Level, count: number) => string | undefined> {
  const follow = (now) => {
    if (now.isInside && !now.loaded.includes("started")) now.loaded = [...without(now.loaded, "project"), "project"];
  };
  const child = (line) => (levels, now) => {
    levels.push({ ...now, ahead: [] });
    return line;
  };
  return {
    "enter or leave"(_, now) {
      Object.assign(now, { isInside: !now.isInside, loaded: without(now.loaded, "project") });
      follow(now);
      return `cd ${box.path(now.isInside ? "work/demo" : "work")}`;
    },
    "activate or deactivate"(_, now) {
      if (now.loaded.at(-1) !== "asked") {
        now.loaded = [...without(now.loaded, "asked", "project"), "asked"];
        return "wiz activate asked";
      }
      now.loaded = without(now.loaded, "asked");
      follow(now);
      return "wiz deactivate";
    },
    "edit by hand"(_, now, count) {
      now.ahead = [...now.ahead, `/hand${count}`];
      const lists = now.loaded.length > 0 ? ["PATH", "MANPATH", "XDG_DATA_DIRS"] : ["PATH"];
      return lists.map((name) => shell.prepend(name, `/hand${count}`)).join("; ");
    },
    child: child(shell.name),
    login: child(`${shell.name} -l`),
    subshell(levels, now) {
      levels.push({ ...now, loaded: ["started"], ahead: [] });
      return "wiz use started";
    },
    exit: (levels) => (levels.length > 1 ? levels.pop() && "exit" : undefined),
  };
}

function check(environment: Record<string, string>, shown: string, { loaded, ahead }: Level) {
  const entries = (name) => environment[name]?.split(":");
  const top = loaded.at(-1);
  expect(shown.split("\n").at(-1)).toBe(top ? `(${top}) ready>` : "ready>");
  expect(shown.match(/^yes$/gm) ?? []).toHaveLength(loaded.length);
  expect(environment.OWNER).toBe(top);

  const path = entries("PATH").filter((entry) => !ahead.includes(entry));
  const wanted = loaded.toReversed().map((name) => `/${name}/bin`);
  expect(path.slice(0, wanted.length)).toEqual(wanted);
  expect(path.filter((entry) => NAMES.some((name) => entry === `/${name}/bin`))).toEqual(wanted);
  expect(entries("PATH")).toEqual(expect.arrayContaining(["/rc", "/usr/bin", ...ahead]));

  expect(entries("PATH")).not.toContain("");
  expect(environment.PYTHONPATH || "").toBe(wanted.join(":").replaceAll("bin", "python"));
  if (environment.MANPATH) expect(entries("MANPATH").filter((entry) => entry === "")).toHaveLength(1);
  if (environment.XDG_DATA_DIRS) expect(entries("XDG_DATA_DIRS").slice(-2)).toEqual(STANDARD_DATA);
}

describe.each(SHELLS.map((shell, i) => ({ ...shell, seed: 13 + i })))("in $name", (shell) => {
  testWith(shell.name, "tmux")("the mark is true and the lists keep their meaning after every step", async () => {
    const box = new Sandbox(...NAMES.map(definition));
    box.write("work/demo/wiz.toml", 'use = ["project"]');
    box.wiz(["allow", "demo"]);
    writeRc(box, shell, initLine(shell), shell.prepend("PATH", "/rc"));
    LOGIN[shell.name](box);
    const prompt = new Prompt(box, [shell.name], { env: { SHELL: pathOf(shell.name), PYTHONPATH: "" } });

    const all = steps(shell, box);
    const common = ["enter or leave", "activate or deactivate", "exit"];
    const kinds = [...Object.keys(all), ...Object.keys(all), ...common, ...common, ...common];
    const seed = Number(process.env.WIZ_TEST_SEED ?? shell.seed);
    const [order] = fc.sample(fc.shuffledSubarray(kinds, { minLength: kinds.length }), { seed, numRuns: 1 });
    const levels: Level[] = [{ loaded: [], isInside: false, ahead: [] }];
    for (const [count, kind] of order.entries()) {
      const line = all[kind](levels, levels.at(-1), count);
      if (line === undefined) continue;
      await prompt.run(line);
      await prompt.run(snapshot(box, "now"));
      const shown: string[] = [];
      for (const name of NAMES) shown.push(await prompt.run(`from-${name}`));
      try {
        check(saved(box, "now"), shown.join("\n"), levels.at(-1));
      } catch (error) {
        throw new Error(`${error.message}\n\nAfter: ${order.slice(0, count + 1).join(", ")}`, { cause: error });
      }
    }
  });
});
