import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { compose, ownEnvironment } from "../../../src/core/environ/compose.ts";
import { toDefinition } from "../../../src/core/model/definition.ts";
import { toPackage } from "../../../src/core/model/package.ts";
import { flatten } from "../../../src/operations/authoring/flatten.ts";

const name = fc.constantFrom("A", "B", "C", "MANPATH");
const piece = fc.oneof(
  name.map((text) => `\${${text}}`),
  name.map((text) => `$${text}/`),
  fc.constantFrom(":", "x", "/y z"),
);
const environ = fc.dictionary(
  name,
  fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join("")),
  { maxKeys: 3 },
);

function packageOf(variables: Record<string, string>) {
  return toPackage(
    toDefinition({ identifier: "p", environ: variables }, { registry: "/", file: "/p.json" }),
    undefined,
  );
}

test("a flattened package gives what its packages give, whatever the caller has set", () => {
  const property = fc.property(fc.array(environ, { maxLength: 5 }), environ, (environs, caller) => {
    const result = (packages: ReturnType<typeof packageOf>[]) => {
      const context = compose(packages, [], { mode: "inherit", caller, identity: () => ({ HOSTNAME: "host" }) });
      return { ...ownEnvironment(context), WIZ_CONTEXT: "" };
    };
    const packages = environs.map(packageOf);
    expect(result([packageOf(flatten(packages, {}).environ)])).toEqual(result(packages));
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
});
