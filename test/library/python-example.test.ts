import { expect } from "@jest/globals";
import { ROOT, Sandbox, testWith } from "../harness/sandbox.ts";

testWith("python3")("the Python example launches in the context that it gets", () => {
  const box = new Sandbox({
    identifier: "xmlf",
    namespace: "maya",
    environ: { BUILD: "2024" },
    unset: ["OLD"],
    command: { app: `sh -c 'echo "$(printenv BUILD OLD)" "$@"' app` },
  });
  const [, example] = /^```python\n([^]*?)^```/m.exec(box.read(`${ROOT}/docs/library.md`))!;
  const result = box.run("python3", ["-c", example!], { env: { OLD: "1" } });
  expect(result).toEqual({ status: 0, stdout: "['maya::xmlf']\n2024 scene.ma\n", stderr: "" });
});
