import { byCodePoint } from "../../../support/text/order.ts";
import { SyntaxFault } from "./filter.ts";

export type FlagState = "on" | "off" | "auto";

export type Flags = ReadonlyMap<string, FlagState>;

/** `+x`, `-x`, `#x` or `x`. */
export interface SignedFlag {
  readonly sign: string;
  readonly name: string;
}

/** All of its flags must agree. An empty one always holds. */
export type Condition = readonly SignedFlag[];

export function parseFlag(text: string, signs = "+-"): SignedFlag {
  const [, sign, name] = /^([+#-]?)(\w[\w+.-]*)$/.exec(text) ?? [];
  if (name === undefined || !signs.includes(sign!)) throw new SyntaxFault(`"${text}" is not a flag, such as +x or -x`);
  return { sign: sign!, name };
}

export function parseFlagList(text: string, signs?: string): SignedFlag[] {
  return (text.match(/[^\s,]+/g) ?? []).map((word) => parseFlag(word, signs));
}

export function parseCondition(text: string): Condition {
  const trimmed = text.trim();
  return trimmed === "" || trimmed === "always" ? [] : trimmed.split("&").map((part) => parseFlag(part.trim()));
}

/** Where someone asks for a flag, a bare name means on. */
export function askedState({ sign }: SignedFlag): FlagState {
  return sign === "-" ? "off" : "on";
}

/** A bare flag gives its own state. A signed one gives on where it agrees. Auto means that nothing applies. */
export function evaluate(condition: Condition, flags: Flags): FlagState {
  const states = condition.map((flag): FlagState => {
    const state = flags.get(flag.name) ?? "auto";
    if (flag.sign === "") return state;
    return state === askedState(flag) ? "on" : "auto";
  });
  if (states.includes("auto")) return "auto";
  return states.includes("off") ? "off" : "on";
}

export function flagText(name: string, state: FlagState): string {
  return { on: "+", off: "-", auto: "" }[state] + name;
}

/** Those that are on or off, by name. */
export function decidedFlags(flags: Flags): string[] {
  const decided = [...flags].filter(([, state]) => state !== "auto");
  return decided.sort(([a], [b]) => byCodePoint(a, b)).map(([name, state]) => flagText(name, state));
}
