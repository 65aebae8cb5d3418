import { expect, test } from "@jest/globals";
import { admitsVersion, parseRequest, splitName } from "../../../src/core/model/request.ts";
import { validateDefinition } from "../../../src/core/model/validate.ts";

const VERSIONS = ["0", "6.9", "7.0.dev1", "7.0a1", "7.0a1.post1", "7.0", "7.0.post1", "7.0.1", "7.4", "8"];

test.each([
  [">=7.*", "7.0.dev1 7.0a1 7.0a1.post1 7.0 7.0.post1 7.0.1 7.4 8"],
  ["<=7.*", "0 6.9"],
  [">7.0.*, <8", "7.0.dev1 7.0a1 7.0a1.post1 7.0 7.0.post1 7.0.1 7.4"],
  [">dev", VERSIONS.join(" ")],
  ["!=7.0.x", VERSIONS.join(" ")],
  ["==7.0.x", ""],
  [">=7.0.x", "7.0.1 7.4 8"],
  ["(>=7k)", "7.0.post1 7.0.1 7.4 8"],
  ["<7.0-final", "0 6.9 7.0.dev1 7.0a1 7.0a1.post1 7.0"],
  [">=7.4+site", "7.4 8"],
  ["==7.0a1.*", "7.0a1 7.0a1.post1"],
  ['>=7.4 ; python_version < "3"', "7.4 8"],
  ["[];extra=='test'", VERSIONS.join(" ")],
])("pip's loose %s admits %s", (rest, expected) => {
  const request = parseRequest(`clock ${rest}`);
  expect(VERSIONS.filter((version) => admitsVersion(request, version)).join(" ")).toBe(expected);
});

test.each(["a ~=7.*", "a ~=x", "a >=", "a; b", "a >=1; b", "a::", "a::::b", "::a::b", "a:b", "a::b:c"])(
  "%s is malformed",
  (text) => {
    expect(() => parseRequest(text)).toThrow("malformed request");
  },
);

test("all before the last :: is the namespace", () => {
  const name = { namespace: "a::b::c", identifier: "d" };
  expect(splitName("a::b::c::d")).toEqual(name);
  expect(parseRequest("a::b::c::d[x::y;'z'] >=1")).toMatchObject({ ...name, variant: "x::y;'z'" });
});

test("a key that is null is absent, at every level, and a boolean value is text", () => {
  const nulls = (...keys: string[]) => Object.fromEntries(keys.map((key) => [key, null]));
  const data = {
    ...nulls("version", "namespace", "description", "auto-use", "disabled", "conditions", "install-root", "variant"),
    identifier: "a",
    system: { ...nulls("os", "arch"), platform: "linux" },
    environ: { ON: true, OFF: false, NONE: null },
    variants: [{ ...nulls("environ", "requirements", "install-location"), identifier: "v", command: { x: null } }],
  };
  expect(validateDefinition(data)).toStrictEqual({
    identifier: "a",
    system: { platform: "linux" },
    environ: { ON: "True", OFF: "False" },
    variants: [{ identifier: "v", command: {} }],
  });
  expect(() => validateDefinition({ identifier: null })).toThrow('needs an "identifier"');
  expect(() => validateDefinition({ identifier: "a", versoin: null })).toThrow("unknown key");
});
