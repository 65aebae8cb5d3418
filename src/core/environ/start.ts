import { isPlainName } from "../../support/text/quote.ts";
import { ALWAYS_PASSED, NameList, USUALLY_PASSED } from "./passed.ts";
import { literal, substitute, template, type Lookup, type Value } from "./value.ts";

export const SYSTEM_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

export interface StartOptions {
  /** `clean` passes through what a terminal, a desktop or a task needs, `pure` does not, and `inherit` passes everything. */
  readonly mode: "clean" | "pure" | "inherit";
  readonly caller: Readonly<Record<string, string | undefined>>;
  /** For a clean start. The caller's own USER and HOME come first. */
  readonly identity: () => { readonly USER?: string; readonly HOME?: string; readonly HOSTNAME: string };
  readonly initial?: Readonly<Record<string, string>>;
  readonly passthrough?: readonly string[];
  /** From `--init`. */
  readonly overrides?: Readonly<Record<string, string>>;
  /** Without it, no package's script is run. */
  readonly occasion?: Occasion;
}

/** What an environment is composed for. */
export interface Occasion {
  /** As the user wrote them. */
  readonly requests: readonly string[];
  readonly ignoreImplicit?: boolean | undefined;
  /** It goes into a running shell, whose own entries stay in each list. */
  readonly loading?: boolean | undefined;
}

/** The variables of one environment while it is composed: those that are set, over those that pass through. */
export class Variables {
  readonly own = new Map<string, Value>();
  /** The passed-through names on whose presence the result depends. */
  readonly consulted = new Set<string>();
  /** Names that do not pass through, whatever else says so. */
  readonly removed = new Set<string>();
  /** What passes through, unless everything does. */
  readonly forwarded: NameList;
  readonly mode: StartOptions["mode"];
  readonly caller: StartOptions["caller"];

  constructor({ mode, caller, identity, initial = {}, passthrough = [], overrides = {} }: StartOptions) {
    this.mode = mode;
    this.caller = caller;
    this.forwarded = new NameList([...ALWAYS_PASSED, ...(mode === "clean" ? USUALLY_PASSED : []), ...passthrough]);
    if (mode !== "inherit") {
      for (const [name, text] of Object.entries({ ...identity(), PATH: SYSTEM_PATH })) {
        if (name === "HOSTNAME" || !this.get(name)) this.own.set(name, literal(text, "wiz"));
      }
    }
    this.apply(initial, "environ.initial");
    const asked = new NameList(passthrough);
    for (const name of this.own.keys()) if (asked.has(name) && this.fromCaller(name)?.[0]!.text) this.own.delete(name);
    this.apply(overrides, "--init");
  }

  readonly get = (name: string): Value | undefined =>
    this.own.get(name) ?? (this.passes(name) ? this.fromCaller(name) : undefined);

  /** For the new value of one variable. To itself, one that the caller left empty is unset: it has no entry to keep. */
  lookupFor(name: string): Lookup {
    return (other) => {
      const value = this.get(other);
      return other === name && value?.[0]?.text === "" && !this.own.has(name) ? undefined : value;
    };
  }

  passes(name: string): boolean {
    return (this.mode === "inherit" || this.forwarded.has(name)) && !this.removed.has(name);
  }

  remove(name: string): void {
    this.own.delete(name);
    this.removed.add(name);
  }

  /** Whether or not it passes through. */
  fromCaller(name: string): Value | undefined {
    if (!isPlainName(name)) return undefined;
    this.consulted.add(name);
    const text = Object.hasOwn(this.caller, name) ? this.caller[name] : undefined;
    return text === undefined ? undefined : [{ kind: "caller", name, text, origin: "the caller" }];
  }

  private apply(texts: Readonly<Record<string, string>>, origin: string): void {
    const values = Object.entries(texts).map(
      ([name, text]) => [name, substitute(template(text, origin), this.lookupFor(name))] as const,
    );
    for (const [name, value] of values) this.own.set(name, value);
  }
}
