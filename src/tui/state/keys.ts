import { emitKeypressEvents, type Interface, type Key as Keypress } from "node:readline";

/** How long a lone Esc waits to become the start of an arrow key. */
const ESCAPE_MS = 40;

const BINDINGS = {
  up: ["up", "ctrl-p", "ctrl-k"],
  down: ["down", "ctrl-n", "enter"], // Node calls Ctrl-J "enter", and Enter "return".
  "page-up": ["pageup"],
  "page-down": ["pagedown"],
  left: ["left", "ctrl-b"],
  right: ["right", "ctrl-f"],
  start: ["home", "ctrl-a"],
  end: ["end", "ctrl-e"],
  backspace: ["backspace"],
  delete: ["delete", "ctrl-d"],
  "delete-word": ["ctrl-w", "alt-backspace"],
  "delete-line": ["ctrl-u"],
  toggle: ["tab"],
  "toggle-up": ["shift-tab"],
  "drop-last": ["ctrl-x"],
  report: ["ctrl-r"],
  help: ["?", "f1"],
  accept: ["return"],
  back: ["escape", "alt-escape"],
  cancel: ["ctrl-c", "ctrl-g", "ctrl-q"],
} as const;

export type Command = keyof typeof BINDINGS;

/** What a key does, or text that was typed or pasted. */
export type Key = Command | { readonly text: string };

const COMMANDS = new Map<string, Command>(
  Object.entries(BINDINGS).flatMap(([command, names]) => names.map((name) => [name, command as Command] as const)),
);

function commandFor({ name, sequence, ctrl, meta, shift }: Keypress): Command | undefined {
  return COMMANDS.get(`${ctrl ? "ctrl-" : ""}${meta ? "alt-" : ""}${shift ? "shift-" : ""}${name ?? sequence}`);
}

/** Pasted text is only ever text: a newline or a tab in it is a space. */
export function readKeys(input: NodeJS.ReadableStream, receive: (key: Key) => void): void {
  let pasted: string | undefined;
  emitKeypressEvents(input, { escapeCodeTimeout: ESCAPE_MS } as unknown as Interface);
  input.on("keypress", (text: string | undefined, keypress: Keypress) => {
    const command = commandFor(keypress);
    if (keypress.name === "paste-start") pasted = "";
    else if (keypress.name === "paste-end") {
      const line = (pasted ?? "").replace(/[\s\p{Cc}]+/gu, " ").trim();
      pasted = undefined;
      receive({ text: line });
    } else if (pasted !== undefined && command !== "cancel") pasted += text ?? "";
    else if (command) receive(command);
    else if (text && !/\p{Cc}/u.test(text)) receive({ text });
  });
}
