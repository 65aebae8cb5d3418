import { SyntaxFault, readTerm, type Filter, type Term } from "./filter.ts";
import { parseCondition, parseFlagList, type Condition, type SignedFlag } from "./flags.ts";

/** `[CONDITION? ]NAME[[FLAG,...]][FILTER]`: an entry of `deps` or `conflict`, or a request to `wiz build`. */
export interface Dependency {
  /** The whole entry. */
  readonly text: string;
  readonly condition: Condition;
  readonly name: string;
  readonly flags: readonly SignedFlag[];
  readonly filter: Filter;
}

const NAME = /^(?:hl\/)?(\w[\w+.-]*(?:\/\w[\w+.-]*)?)\s*/;

export function isFullName(name: string): boolean {
  return /^\w[\w+.-]*\/\w[\w+.-]*$/.test(name);
}

export function shortName(name: string): string {
  return name.slice(name.indexOf("/") + 1);
}

/** Entries converted from Gentoo may hold a second name, which shares the condition, or a stray bracket. */
export function parseDependencies(text: string): Dependency[] {
  const [, written = "", body] = /^(?:([\w\s&+.-]*)\?)?([^]*)$/.exec(text)!;
  const condition = parseCondition(written);
  const found: (Dependency & { flags: SignedFlag[]; filter: Term[] })[] = [];
  for (let rest = body!.trim().replace(/\s\)$/, ""); rest !== "" || found.length === 0;) {
    const current = found.at(-1);
    const name = NAME.exec(rest);
    const flags = /^\[([^[\]]*)\]\s*/.exec(rest);
    if (name && (!current || name[1]!.includes("/"))) {
      found.push({ text, condition, name: name[1]!, flags: [], filter: [] });
      rest = rest.slice(name[0].length);
    } else if (!current) {
      throw new SyntaxFault("expected a name, such as bash or app-shells/bash");
    } else if (flags) {
      current.flags.push(...parseFlagList(flags[1]!, "+-#"));
      rest = rest.slice(flags[0].length);
    } else {
      const read = readTerm(rest);
      if (!read) throw new SyntaxFault(`expected [flags], :slot or a filter such as >=1.2 at "${rest}"`);
      current.filter.push(read.term);
      rest = read.rest;
    }
  }
  return found;
}
