import { expect } from "@jest/globals";
import { Sandbox, testWith } from "../harness/sandbox.ts";
import type { Terminal } from "../harness/terminal.ts";
import { inShell, processesFrom } from "./support.ts";

const inTmux = testWith("tmux", "ps");

// It throws in Node's main thread when told to, as a fault in wiz would.
const FAULTY_PLUGIN = `exports.register = () => process.on("SIGUSR2", () => { throw new Error("a fault"); });`;

type Ending = (terminal: Terminal, launcher: number, node: number) => void;

inTmux.each<[string, string, Ending, number]>([
  ["Esc", "pick", (terminal) => terminal.press("Escape"), 130],
  ["Ctrl-C", "use", (terminal) => terminal.press("C-c"), 130],
  ["SIGTERM to the launcher", "pick", (_, launcher) => process.kill(launcher, "SIGTERM"), 143],
  ["SIGHUP to the launcher", "use --pure", (_, launcher) => process.kill(launcher, "SIGHUP"), 129],
  ["SIGTERM to Node", "pick", (_, __, node) => process.kill(node, "SIGTERM"), 143],
  ["an uncaught error", "pick", (_, __, node) => process.kill(node, "SIGUSR2"), 1],
  ["SIGKILL to Node", "pick", (_, __, node) => process.kill(node, "SIGKILL"), 137],
])("after %s the terminal is as before", async (_, command, end, status) => {
  const box = new Sandbox();
  box.write("home/.wiz/plugins/faulty.cjs", FAULTY_PLUGIN);
  const launch = `sh -c 'echo $$ >pid; exec wiz ${command}'; ended=$?`;
  const terminal = inShell(box, `stty -echoe; echo earlier; stty -g >before; ${launch}; stty -g >after; (exit $ended)`);
  const modes = () => terminal.tmux("display-message", "-p", "#{alternate_on} #{cursor_flag} #{wrap_flag}").stdout;
  await terminal.waitFor("COLOUR_SPACE");
  expect(modes()).toBe("1 0 0\n");
  const [launcher, node] = processesFrom(box, box.read("work/pid"));

  end(terminal, launcher.pid, node.pid);
  const screen = await terminal.waitFor(`status ${status}`);
  expect(box.read("work/after")).toBe(box.read("work/before"));
  expect(modes()).toBe("0 1 1\n");
  expect(screen).toMatch(/^earlier\n/);
  expect(screen).not.toContain("package>");
  expect(processesFrom(box, String(node.pid))).toEqual([]);
});

inTmux("Node does not outlive a launcher that is killed outright", async () => {
  const box = new Sandbox();
  const terminal = inShell(box, "sh -c 'echo $$ >pid; exec wiz pick'");
  await terminal.waitFor("COLOUR_SPACE");
  process.kill(Number(box.read("work/pid")), "SIGKILL");
  await terminal.until(() => !terminal.screen().includes("COLOUR_SPACE"), "the main screen");
  expect(terminal.tmux("display-message", "-p", "#{alternate_on} #{cursor_flag}").stdout).toBe("0 1\n");
});

inTmux("a launch that might have opened the picker keeps its input, descriptors and arguments", async () => {
  const box = new Sandbox();
  const command = `sh -c 'cat; cat <&8; cat <&9; printf "<%s>" "$@"' sh '' '$X'`;
  const inputs = `8<${box.write("eight", "b")} 9<${box.write("nine", "c")}`;
  const terminal = inShell(box, `printf a | wiz use --pure colour -- ${command} ${inputs}`);
  expect(await terminal.waitFor("status")).toBe("abc<><$X>status 0");
});
