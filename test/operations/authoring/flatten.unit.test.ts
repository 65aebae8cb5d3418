import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { compose, wholeEnvironment } from "../../../src/core/environ/compose.ts";
import { toDefinition } from "../../../src/core/model/definition.ts";
import { toPackage } from "../../../src/core/model/package.ts";
import { checkFlattened, flatten } from "../../../src/operations/authoring/flatten.ts";

const name = fc.constantFrom("A", "B", "C", "MANPATH");
const piece = fc.oneof(
  name.map((text) => `\${${text}}`),
  name.map((text) => `$${text}/`),
  fc.constantFrom(":", "x", "/y z"),
);
const text = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(""));
const literal = text.map((literal) => ({ literal }));
const value = fc.oneof(
  { arbitrary: text, weight: 4 },
  literal,
  fc.record({ join: fc.array(fc.oneof(text, literal), { maxLength: 3 }) }),
);
const part = fc
  .record({ environ: fc.dictionary(name, value, { maxKeys: 3 }), unset: fc.array(name, { maxLength: 1 }) })
  .map(({ environ, unset }) => ({ environ, unset: unset.filter((one) => !(one in environ)) }));

// An empty variable is unset only to its own new value, which a flat copy of that value under another name cannot say.
const callers = fc.dictionary(name, text.filter(Boolean));

function packageOf(data: object) {
  return toPackage(toDefinition({ identifier: "p", ...data }, { registry: "/", file: "/p.json" }), undefined);
}

const startWith = (caller) => ({ mode: "inherit", caller, identity: () => ({ HOSTNAME: "host" }) }) as const;

test("a flattened package gives what its packages give, whatever the caller has set, or is refused", () => {
  let refused = 0;
  const property = fc.property(fc.array(part, { maxLength: 5 }), callers, (parts, caller) => {
    const result = (packages: ReturnType<typeof packageOf>[]) => ({
      ...wholeEnvironment(compose(packages, [], startWith(caller))),
      WIZ_CONTEXT: "",
    });
    const packages = parts.map(packageOf);
    const flat = flatten(packages, {});
    try {
      checkFlattened(flat, compose(packages, [], startWith({})), startWith({}));
    } catch {
      // A chain of references to a variable that is removed, and set again later.
      expect(parts.flatMap(({ unset }) => unset)).not.toEqual([]);
      return void refused++;
    }
    expect(result([packageOf(flat)])).toEqual(result(packages));
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
  expect(refused).toBeLessThan(50);
});
