import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { insertItem, removeValue, setValue } from "../../../src/operations/authoring/json-text.ts";
import { parseJson } from "../../../src/support/files/json.ts";

const gap = fc.constantFrom("", " ", "\n", "\r\n  ", " /* #, */ ", " // #, ]\n\t", "/* #\n */", "\n// #\n");
const layout = fc.record({ gaps: fc.array(gap, { minLength: 10, maxLength: 10 }), trailing: fc.boolean() });

/** The entries between their brackets, with any space or comment before and after each. */
function written(
  open: string,
  entries: string[],
  close: string,
  { gaps, trailing }: { gaps: string[]; trailing: boolean },
) {
  const inner = entries.flatMap((entry, i) => (i < entries.length - 1 || trailing ? [entry, ","] : [entry]));
  return [open, ...inner, close].map((token, i) => token + gaps[i]).join("");
}

function expectEdit(before: string, after: string, value: unknown) {
  expect(JSON.stringify(parseJson(after, "the result").value)).toBe(JSON.stringify(value));
  expect(after.split("#")).toHaveLength(before.split("#").length);
}

const options = { seed: 3, numRuns: 500 };

test("a list takes and loses items in any layout, and keeps every comment", () => {
  const property = fc.property(layout, fc.nat(4), fc.nat(4), (shape, length, at) => {
    const items = ["a", "b", "c", "d"].slice(0, length);
    const text = written(
      "[",
      items.map((item) => `"${item}"`),
      "]",
      shape,
    );
    const index = Math.min(at, length);
    expectEdit(text, insertItem(text, [], index, { x: ["y"] }), items.toSpliced(index, 0, { x: ["y"] } as never));
    if (index < length) expectEdit(text, removeValue(text, [index]), items.toSpliced(index, 1));
  });
  fc.assert(property, options);
});

test("an object takes and loses keys in any layout, and keeps their order", () => {
  const key = fc.constantFrom("a", "b", "c", "d");
  const property = fc.property(layout, fc.array(key, { maxLength: 4 }), key, (shape, keys, chosen) => {
    const text = written(
      "{",
      keys.map((name, i) => `"${name}":${i}`),
      "}",
      shape,
    );
    const value = Object.fromEntries(keys.map((name, i) => [name, i]));
    expectEdit(text, setValue(text, [chosen], ["new"]), { ...value, [chosen]: ["new"] });
    if (chosen in value) expectEdit(text, removeValue(text, [chosen]), { ...value, [chosen]: undefined });
  });
  fc.assert(property, options);
});
