import type { RunOptions, Sandbox } from "../harness/sandbox.ts";
import { Terminal } from "../harness/terminal.ts";

export type Size = RunOptions & { columns?: number; rows?: number };

/** Runs sh code, says how it ended, and keeps the terminal open. */
export function inShell(box: Sandbox, code: string, options: Size = {}) {
  const script = `${code}\necho "status $?"\nexec cat`;
  return new Terminal(box, ["/bin/sh", "-c", script], { columns: 100, rows: 30, ...options });
}

/** A process and all below it, each as its id and its command's name. */
export function processesFrom(box: Sandbox, root: string) {
  const table = box.run("ps", ["-A", "-o", "pid=,ppid=,comm="]).stdout.trim().split("\n");
  const rows = table.map((line) => line.trim().split(/\s+/));
  const below = (pid: string): { pid: number; name: string }[] => [
    ...rows.filter(([own]) => own === pid).map(([, , name]) => ({ pid: Number(pid), name: name.split("/").at(-1)! })),
    ...rows.filter(([, parent]) => parent === pid).flatMap(([child]) => below(child)),
  ];
  return below(root.trim());
}

/** `count` packages that each want a slot of their own, of one fewer. To prove that this fails takes very long. */
export function pigeonholes(count: number) {
  const slots = Array.from({ length: count - 1 }, (_, slot) => `slot${slot}`);
  const birds = Array.from({ length: count }, (_, bird) => bird + 1);
  return [
    { identifier: "hard", requirements: birds.map((bird) => `bird${bird}`) },
    ...birds.map((bird) => ({
      identifier: `bird${bird}`,
      variants: slots.map((slot) => ({ identifier: slot, requirements: [`${slot}==${bird}`] })),
    })),
    ...slots.flatMap((identifier) => birds.map((bird) => ({ identifier, version: String(bird) }))),
  ];
}
