import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { change, reverted } from "../../../src/core/environ/difference.ts";

const entries = (...names) => fc.array(fc.constantFrom(...names), { maxLength: 4 });

function unload(before, after, current, name = "PATH") {
  return reverted({ [name]: current }, [change(name, before, after, after)])[name] ?? null;
}

test("what the user puts around a list stays, and the rest comes back as it was", () => {
  const shared = entries("/a", "/b", "/c");
  const old = fc.array(fc.constantFrom("/a", "/b", ""), { maxLength: 4 }).map((list) => [...list, "/z"]);
  const property = fc.property(old, shared, shared, shared, shared, (before, head, tail, first, last) => {
    const after = [...head, ...before, ...tail];
    const current = [...first, ...after, ...last].join(":");
    expect(unload(before.join(":"), after.join(":"), current)).toBe([...first, ...before, ...last].join(":"));
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});

test.each([
  ["an entry in the middle", "/a:/b", "/p:/a:/b", "/p:/a:/u:/b", "/a:/u:/b"],
  ["duplicates removed, as by zsh's typeset -U", "/a:/b", "/b:/a:/b", "/b:/a", "/a:/b"],
  ["an entry removed", "/a:/b", "/p:/a:/b", "/p:/b", "/b"],
  ["a list that a package replaced", "/a:/b", "/p:/q", "/p:/u:/q", "/u:/a:/b"],
  ["a list that was unset", null, "/p", "/u:/p", "/u"],
  ["a list that was unset, reordered", null, "/p:/q", "/q:/p", null],
  ["an entry that only starts like ours", "/a", "/p:/a", "/p:/ab", "/ab"],
])("unloading after %s", (_, before, after, current, expected) => {
  expect(unload(before, after, current)).toBe(expected);
});

test.each([
  ["MANPATH", null, "/p:", "/u:/p:", "/u:"],
  ["MANPATH", "", ":/p", ":/p:/u", ":/u"],
  ["INFOPATH", null, "/p:/q:", "/q:/u:/p:", "/u:"],
  ["MANPATH", null, "/p:/q:", "/q:/p:", null],
  ["MANPATH", "/a:", "/p:/a:", "/p:/u:/a:", "/u:/a:"],
  ["XDG_CONFIG_DIRS", null, "/p:/etc/xdg", "/u:/p:/etc/xdg", "/u:/etc/xdg"],
  [
    "XDG_DATA_DIRS",
    null,
    "/p:/usr/local/share:/usr/share",
    "/p:/u:/usr/local/share:/usr/share",
    "/u:/usr/local/share:/usr/share",
  ],
  ["XDG_DATA_DIRS", null, "/p:/usr/local/share:/usr/share", "/usr/local/share:/usr/share", null],
  ["XDG_CONFIG_DIRS", null, "/p", "/u:/p", "/u"],
  ["PYTHONPATH", "", "/p", "/u:/p", "/u"],
])("unloading keeps what %s stood for, from %j through %j and %j", (name, before, after, current, expected) => {
  expect(unload(before, after, current, name)).toBe(expected);
});
