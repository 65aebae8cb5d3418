import { Sandbox } from "../../harness/sandbox.ts";

export const LINUX = ["--platform", "linux", "--architecture", "x86_64", "--os-name", "rocky", "--os-version", "9"];

/** A definition from "NAME VERSION", its requirements and any other keys. */
export function def(title: string, requirements: string[] = [], others: object = {}) {
  const [name, version] = title.split(" ");
  const [identifier, namespace] = name!.split("::").reverse();
  return { identifier: identifier!, namespace, version, requirements, ...others };
}

/** A registry whose files are named after their definitions. In what `say` returns, its sandbox is called /box. */
export function studio(...definitions: ReturnType<typeof def>[]) {
  const box = new Sandbox();
  const add = (folder: string, data: ReturnType<typeof def>) =>
    box.write(`${folder}/${[data.namespace, data.identifier, data.version].filter(Boolean).join("-")}.json`, data);
  for (const data of definitions) add("registry", data);
  box.env.WIZ_REGISTRY_PATH = box.registry;
  const say = (args: string[], env?: Record<string, string>) => {
    const { status, stdout, stderr } = box.wiz([...LINUX, ...args], { env });
    return { status, stdout: stdout.replaceAll(box.root, "/box"), stderr: stderr.replaceAll(box.root, "/box") };
  };
  return { box, add, say };
}
