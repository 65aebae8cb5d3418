import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { filterItems } from "../../src/tui/state/fuzzy.ts";
import type { Key } from "../../src/tui/state/keys.ts";
import { layoutFor } from "../../src/tui/state/layout.ts";
import { keyOf, type Entry, type Preview, type Setup } from "../../src/tui/state/protocol.ts";
import { reduce, type Event } from "../../src/tui/state/reducer.ts";
import {
  blockedRequests,
  initialState,
  questionOf,
  requestsInEffect,
  shownPreview,
  type State,
} from "../../src/tui/state/state.ts";
import { fit, lineWidth, widthOf, wrap } from "../../src/tui/state/text/line.ts";

function entry(name: string, more: Partial<Entry> = {}): Entry {
  const details = { title: name, description: "", fields: [] };
  return { name, request: name, label: name, version: "", aliases: [], description: "", details, ...more };
}

const ENTRIES = ["houdini", "maya", "maya::xmlf", "nuke", "python", "ruby", "usd"].map((name) => entry(name));
const SETUP: Setup = { filter: "", enter: "menu", options: [], tail: [], project: { file: "wiz.toml", use: [] } };
const LOADED: Event = { kind: "loaded", loaded: { entries: ENTRIES, selection: [], registries: [], warnings: [] } };
const VERSIONS: Event = {
  kind: "versions",
  name: "maya",
  entries: [entry("maya"), entry("maya", { request: "maya==1" })],
};
const RESOLVED = {
  packages: [],
  variables: [],
  warnings: [],
  details: new Map(),
  aliases: [{ name: "app", command: "x", owner: "maya" }],
};

const fresh = (setup: Partial<Setup> = {}) => initialState({ ...SETUP, ...setup }, { columns: 60, rows: 15 });
const press = (state: State, ...keys: Key[]) => keys.reduce((next, key) => reduce(next, { kind: "key", key }), state);
const solved = (state: State, preview: Preview = RESOLVED) =>
  reduce(state, { kind: "preview", key: keyOf(requestsInEffect(state)), preview });
const opened = reduce(fresh(), LOADED);

describe("the filter", () => {
  const found = (items: Entry[], filter: string) => filterItems(items, filter).map(({ item }) => item.name);

  test("ranks a whole name, a word of one, a part, scattered letters, an alias, and then a description", () => {
    const best = [
      ...["nuke", "nuke::tools", "site::nuke", "renuked", "n-u-k-e"].map((name) => entry(name)),
      entry("a", { aliases: ["nuke"] }),
      entry("b", { description: "For Nuke" }),
    ];
    const far = entry("c", { description: "not a useful kind of example" });
    expect(found([far, ...best.toReversed()], "NUKE")).toEqual(best.map(({ name }) => name));
  });

  test("needs every word, and marks each where it matched", () => {
    const item = entry("maya::xmlf", { aliases: ["go", "run"], description: "İ 🙂 plug" });
    expect(filterItems([item], "mxf run 🙂 pl")[0].marks).toEqual([
      [0, 6, 9],
      [3, 4, 5],
      [2, 3, 5, 6],
    ]);
    expect(found([item], "maya zzz")).toEqual([]);
  });

  test.each([
    ["xm", "Example package", false],
    ["amp", "Example package", false],
    ["exa", "Example package", true],
    ["pack", "Example package", true],
    ["xml", 'Reads (XML) and "JSON"', true],
    ["json", 'Reads (XML) and "JSON"', true],
    ["ger", "Größe, ärger", false],
    ["合成", "映像を合成する", true],
  ])("matches a description by words and their starts: %s in %s", (filter, description, matches) => {
    expect(found([entry("z", { description })], filter)).toEqual(matches ? ["z"] : []);
  });

  test("is edited at the caret", () => {
    const { packages } = press(opened, { text: "old ma🙂" }, "left", { text: "y" }, "delete", "start", "right");
    expect([packages.before, packages.after]).toEqual(["o", "ld may"]);
    expect(press(opened, { text: "a b" }, "delete-word", "backspace").packages.before).toBe("a");
    expect(press(opened, { text: "x".repeat(9999) }).packages.before).toHaveLength(200);
  });
});

describe("the selection", () => {
  test("is the row under the cursor until Tab makes one", () => {
    expect(requestsInEffect(press(opened, "down"))).toEqual(["maya"]);
    expect(requestsInEffect(press(opened, "down", "down", "toggle-up", "toggle"))).toEqual(["maya::xmlf", "maya"]);
    expect(requestsInEffect(press(opened, "toggle", "toggle", "toggle", "drop-last", "page-up", "toggle"))).toEqual([
      "maya",
    ]);
  });

  test("comes first once the filter is cleared", () => {
    const { packages } = press(opened, { text: "usd" }, "toggle", "delete-line");
    expect(packages.matches.slice(0, 2).map(({ item }) => item.name)).toEqual(["usd", "houdini"]);
  });

  test("takes a version in the place of its name, and previews it before that", () => {
    const asking = press(opened, "down", "toggle", "toggle", "up", "up", "right", "down");
    expect(questionOf(asking).versionsOf).toBe("maya");
    const choosing = reduce(asking, VERSIONS);
    expect(questionOf(choosing).requests).toEqual(["maya==1", "maya::xmlf"]);
    expect(requestsInEffect(press(choosing, "back"))).toEqual(["maya", "maya::xmlf"]);
    expect(requestsInEffect(press(choosing, "accept"))).toEqual(["maya==1", "maya::xmlf"]);
  });

  test("does not keep the marks that were made for another", () => {
    const marked = reduce(opened, { kind: "blocked", key: keyOf([]), reasons: new Map([["nuke", ""]]) });
    expect(blockedRequests(marked)?.has("nuke")).toBe(true);
    expect(blockedRequests(press(marked, "toggle"))).toBeUndefined();
  });
});

describe("Enter", () => {
  test("waits for the result of this selection, and keeps the keys that follow", () => {
    const waiting = press(solved(opened), "down", "accept", "down", "accept");
    expect(waiting.outcome).toBeUndefined();
    expect(solved(waiting).outcome).toEqual({ kind: "launch", alias: "app", requests: ["maya"] });
  });

  test("works when typed before the packages are read", () => {
    const early = press(fresh({ enter: "print", filter: "ru" }), { text: "b" }, "toggle", "delete-line", "accept");
    expect(early.packages.before).toBe("rub");
    expect(solved(reduce(early, LOADED)).outcome).toEqual({ kind: "print", requests: ["ruby"] });
  });

  test("goes no further than a conflict", () => {
    const state = solved(press(opened, "accept", "accept"), { conflict: "no" });
    expect(state).toMatchObject({
      view: { kind: "packages" },
      held: [],
      notice: "Mend the conflict first. Ctrl-X drops the last request.",
    });
  });
});

test("the last result stays until the next one comes, or is slow", () => {
  const moved = press(solved(opened), "down");
  expect(shownPreview(moved)).toBe(RESOLVED);
  expect(shownPreview(reduce(moved, { kind: "slow", key: keyOf(["maya"]) }))).toBe("solving");
});

test("Esc closes what is open before it cancels, and Ctrl-C always cancels", () => {
  const deep = press(solved(opened), "accept", "help");
  expect(press(deep, "back", "back").outcome).toBeUndefined();
  expect(press(deep, "back", "back", "back").outcome).toEqual({ kind: "cancel" });
  expect(press(deep, "cancel").outcome).toEqual({ kind: "cancel" });
  expect(press(fresh(), "back").outcome).toEqual({ kind: "cancel" });
});

describe("at any size", () => {
  const size = fc.record({ columns: fc.integer({ min: 1, max: 250 }), rows: fc.integer({ min: 2, max: 70 }) });
  const seeded = { seed: 5, numRuns: 200 };

  test("the cursor stays in view", () => {
    const key = fc.constantFrom<Key>("up", "down", "page-up", "page-down", "toggle", "backspace", { text: "u" });
    const event = fc.oneof(
      key.map((key): Event => ({ kind: "key", key })),
      size.map((size): Event => ({ kind: "resize", size })),
    );
    const property = fc.property(fc.array(event), (events) => {
      const { packages, layout } = events.reduce(reduce, opened);
      expect(packages.cursor - packages.top).toBeGreaterThanOrEqual(0);
      expect(packages.cursor - packages.top).toBeLessThan(layout.list.rows);
    });
    fc.assert(property, seeded);
  });

  test("the areas lie on the screen, and no two overlap", () => {
    const property = fc.property(size, ({ columns, rows }) => {
      const { prompt, list, details, packages, variables, command, hints } = layoutFor({ columns, rows });
      const cells = [prompt, list, details, packages, variables, command, hints].flatMap((area) =>
        Array.from({ length: area.rows * area.columns }, (_, i) => [
          area.top + Math.floor(i / area.columns),
          area.left + (i % area.columns),
        ]),
      );
      expect(cells.filter(([row, column]) => row >= rows || column >= columns)).toEqual([]);
      expect(new Set(cells.map(([row, column]) => row * columns + column)).size).toBe(cells.length);
    });
    fc.assert(property, { ...seeded, numRuns: 50 });
  });

  test("text is cut or wrapped to fit, and wrapping loses none", () => {
    const text = fc.string({ unit: fc.constantFrom("a", " ", "映", "🙂", "e\u0301", "\u001b"), maxLength: 60 });
    const property = fc.property(text, fc.integer({ min: 4, max: 30 }), (text, columns) => {
      expect(lineWidth(fit([[text], [text]], columns))).toBeLessThanOrEqual(columns);
      const lines = wrap(text, columns);
      expect(Math.max(...lines.map(widthOf))).toBeLessThanOrEqual(columns);
      expect(lines.join("").replaceAll(" ", "")).toBe(text.replaceAll(" ", "").replaceAll("\u001b", "\\x1b"));
    });
    fc.assert(property, seeded);
  });
});
