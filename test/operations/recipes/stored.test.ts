import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { ROOT } from "../../harness/sandbox.ts";
import { NOTHING, Workshop } from "./workshop.ts";

const FIXTURE = `${ROOT}/test/fixtures/builds-1`;

test("builds recorded in format 1 count as built, stay as they are, and can be removed", async () => {
  const shop = new Workshop();
  fs.rmSync(shop.recipes, { recursive: true });
  fs.cpSync(`${FIXTURE}/recipes`, shop.recipes, { recursive: true });
  const stored = Object.entries({ records: `${shop.store}/records`, registry: shop.local }).flatMap(([part, folder]) =>
    fs
      .readdirSync(`${FIXTURE}/${part}`, { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".json"))
      .map((path) => {
        const text = shop.read(`${FIXTURE}/${part}/${path}`).replaceAll("/home/ada", shop.home);
        if (part === "records") shop.write(`${shop.store}/packages/${path.replace(/\.json$/, "")}/bin/kept`, "");
        return { file: shop.write(`${folder}/${path}`, text), text };
      }),
  );
  const { stdout, stderr } = await shop.build("app", "--json");
  expect(JSON.parse(stdout).packages).toMatchObject([{ status: "built" }, { status: "built" }]);
  expect(stderr).toBe("test::app[default]==2.1+k is already built.\nTo use it: wiz use app\n");
  expect(stored.map(({ file }) => shop.read(file))).toEqual(stored.map(({ text }) => text));
  expect(shop.use("app", "printenv", "PATH")).toMatch(/app\/2\.1k-0fef045019\/bin:.*lib\/1\.0-e80d296ef4\/bin:/);
  await shop.build("--remove", "app", "lib");
  expect(shop.contents()).toEqual(NOTHING);
});
