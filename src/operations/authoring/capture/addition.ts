// Where the old value of a variable stands in the new one.
import type { Clues } from "./clues.ts";

export type Reading =
  /** The new value is `ahead`, the old value, and `behind`. Each holds its separator. */
  | { readonly kind: "addition"; readonly ahead: string; readonly behind: string; readonly guessed?: boolean }
  | { readonly kind: "value"; readonly guessed?: boolean; readonly lostEntries?: readonly string[] };

/** Names that are lists by custom. Many others that end in PATH, such as CUDA_PATH, hold one folder. */
const USUAL_LIST =
  /^(|MAN|INFO|C|F|NLS|CLASS|PYTHON|ACLOCAL_|NODE_|GEM_)PATH$|(LIBRARY|INCLUDE|CONFIG|PREFIX|MODULE|PLUG_?IN|SCRIPT|LOAD|RUN)_?PATH$|^(PERL5LIB|RUBYLIB|R_LIBS|LD_PRELOAD|XDG_(DATA|CONFIG)_DIRS)$/;

/** In these an empty entry stands for TeX's own folders, so it has to stay. */
const TEX_LIST = /INPUTS$|FONTS$/;

/** A launch gives these to a list that was unset, as careful scripts do. */
const DEFAULTS: Readonly<Record<string, string>> = {
  XDG_DATA_DIRS: "/usr/local/share:/usr/share",
  XDG_CONFIG_DIRS: "/etc/xdg",
};

const VALUE: Reading = { kind: "value" };

function entriesOf(text: string): string[] {
  return text.split(":").filter(Boolean);
}

function around(ahead: readonly string[], behind: readonly string[], guessed = false): Reading {
  return {
    kind: "addition",
    ahead: ahead.map((entry) => `${entry}:`).join(""),
    behind: behind.map((entry) => `:${entry}`).join(""),
    guessed,
  };
}

function holdsFolders(text: string): boolean {
  return /(^|:)\//.test(text) && !/\w:\/\//.test(text);
}

/** Tools move an entry that is there already, and drop repeats. A list that is searched in the same order is equal. */
function additionTo(old: readonly string[], entries: readonly string[]): Reading | undefined {
  const whole = entries.findIndex((_, at) => old.every((entry, i) => entries[at + i] === entry));
  if (whole >= 0) return around(entries.slice(0, whole), entries.slice(whole + old.length));
  for (let at = 0; at < entries.length; at++) {
    const ahead = new Set(entries.slice(0, at));
    const unseen = (list: readonly string[]): string[] => [...new Set(list)].filter((entry) => !ahead.has(entry));
    const [wanted, rest] = [unseen(old), unseen(entries)];
    if (wanted.every((entry, i) => rest[i] === entry)) return around([...ahead], rest.slice(wanted.length));
  }
  return undefined;
}

function overOldValue(name: string, old: string, text: string, clues: Clues): Reading {
  const at = text.indexOf(old);
  const [ahead, behind] = [text.slice(0, at), text.slice(at + old.length)];
  const isList = USUAL_LIST.test(name) || clues.ahead + clues.behind > 0 || holdsFolders(old);
  const addition = isList ? additionTo(entriesOf(old), entriesOf(text)) : undefined;
  if (addition) return addition;
  const standsApart = /(^|[\s;,])$/.test(ahead) && /^([\s;,]|$)/.test(behind) && clues.plainValues.length === 0;
  if (at >= 0 && (clues.joins || standsApart)) return { kind: "addition", ahead, behind };
  const kept = new Set(entriesOf(text));
  const lostEntries = entriesOf(old).filter((entry) => !kept.has(entry));
  return isList && lostEntries.length < entriesOf(old).length ? { kind: "value", lostEntries } : VALUE;
}

function overNothing(name: string, text: string, clues: Clues, isModuleList: boolean): Reading {
  const entries = entriesOf(text);
  const standard = Object.hasOwn(DEFAULTS, name) ? entriesOf(DEFAULTS[name]!) : undefined;
  const overStandard = standard && additionTo(standard, entriesOf(text.replace(/(?<=share|xdg)\/(?=:|$)/g, "")));
  if (overStandard) return overStandard;

  const extended = clues.ahead + clues.behind > 0;
  // Only a separator that was left at the edge shows that an unset variable gives the same text.
  if (!extended && clues.joins === "behind" && /^[\s;,]/.test(text))
    return { kind: "addition", ahead: "", behind: text };
  if (!extended && clues.joins === "ahead" && /[\s;,]$/.test(text))
    return { kind: "addition", ahead: text, behind: "" };
  const isAssigned = clues.plainValues.length > 0;
  if (entries.length === 0 || (!extended && isAssigned && !clues.isRead)) return VALUE;

  const all = text.split(":");
  const gap = all.indexOf("");
  const isList = extended || isModuleList || USUAL_LIST.test(name);
  if (gap >= 0 && (isList || holdsFolders(text))) {
    const behind = all.slice(gap + 1).filter(Boolean);
    if (!TEX_LIST.test(name)) return around(all.slice(0, gap), behind);
    return gap === 0 ? around([""], behind) : around(all.slice(0, gap), ["", ...behind]);
  }
  if (!extended) {
    const mayBeList = !isAssigned && holdsFolders(text) && /(PATH|DIRS)$/.test(name);
    if (isList || (mayBeList && entries.length > 1)) return around(entries, [], true);
    return { kind: "value", guessed: mayBeList || clues.joins !== undefined };
  }
  if (clues.ahead === 0) return around([], entries);
  if (clues.behind === 0) return around(entries, []);
  const at = Math.max(1, entries.length - clues.behind);
  return around(entries.slice(0, at), entries.slice(at), clues.ahead + clues.behind !== entries.length);
}

/** `isModuleList` says that a module system has added to it. */
export function readChange(name: string, old: string, text: string, clues: Clues, isModuleList: boolean): Reading {
  return /[^:]/.test(old) ? overOldValue(name, old, text, clues) : overNothing(name, text, clues, isModuleList);
}
