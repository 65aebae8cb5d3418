import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { KNOWN_KEYS } from "../../../src/core/model/validate.ts";
import { ROOT, Sandbox } from "../../harness/sandbox.ts";

const box = new Sandbox();
const page = (name: string) => box.read(join(ROOT, "docs", name));

function blocks(text: string, language: string) {
  return Array.from(text.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm")), (match) => match[1]!);
}

test("every line of the tutorial works, and prints what the page shows", () => {
  const tutorial = page("tutorial.md");
  const { status, stdout, stderr } = box.run("sh", ["-ec", blocks(tutorial, "sh").join("")]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining("film replaces the value") });
  expect(stdout).toContain("XMLF_BUILD=maya2023");
  expect(stdout.match(/^\w+, (world|farm)\n/gm)).toEqual(blocks(tutorial, "text"));
});

test("the definition reference has a row for every key, and a valid example", () => {
  const reference = page("definitions.md");
  const firstCells = reference.match(/^\|[^|]*/gm)!.join();
  expect([...KNOWN_KEYS.definition, ...KNOWN_KEYS.system].filter((key) => !firstCells.includes(`\`${key}\``))).toEqual(
    [],
  );
  const example = box.write("example.json", blocks(reference, "jsonc")[0]!);
  expect(box.wiz(["install", example, "-o", box.registry]).status).toBe(0);
});
