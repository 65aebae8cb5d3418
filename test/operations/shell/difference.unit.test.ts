import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { applied, differenceFrom, reverted } from "../../../src/core/environ/difference.ts";

const entries = (...names) => fc.array(fc.constantFrom(...names), { maxLength: 4 });

function unload(before, after, current) {
  const environment = before === null ? {} : { PATH: before };
  const difference = differenceFrom(environment, { PATH: after }, new Set());
  return reverted({ ...applied(environment, difference), PATH: current }, difference).PATH ?? null;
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
