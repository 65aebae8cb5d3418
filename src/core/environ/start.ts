import { isPlainName } from "../../support/text/quote.ts";
import { literal, substitute, template, type Value } from "./value.ts";

export const SYSTEM_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

/** What a terminal or a desktop program needs. So does every `LC_*`. */
const DESKTOP = [
  ...["TERM", "COLORTERM", "LANG", "TZ", "SHELL", "LOGNAME", "TMPDIR", "DISPLAY", "WAYLAND_DISPLAY", "XAUTHORITY"],
  ...["XDG_RUNTIME_DIR", "DBUS_SESSION_BUS_ADDRESS", "SSH_AUTH_SOCK"],
];

/** What a wiz inside the environment needs, to find the same registries. */
const OWN = ["WIZ_CONFIG", "WIZ_REGISTRY_PATH"];

export interface StartOptions {
  /** `clean` passes through what a desktop needs, `pure` does not, and `inherit` passes everything. */
  readonly mode: "clean" | "pure" | "inherit";
  readonly caller: Readonly<Record<string, string | undefined>>;
  /** For a clean start. The caller's own USER and HOME come first. */
  readonly identity: () => { readonly USER?: string; readonly HOME?: string; readonly HOSTNAME: string };
  readonly initial?: Readonly<Record<string, string>>;
  readonly passthrough?: readonly string[];
  /** From `--init`. */
  readonly overrides?: Readonly<Record<string, string>>;
}

/** The variables of one environment while it is composed: those that are set, over those that pass through. */
export class Variables {
  readonly own = new Map<string, Value>();
  /** The passed-through names on whose presence the result depends. */
  readonly consulted = new Set<string>();
  /** The names that pass through, apart from `LC_*` and `inherit`. */
  readonly forwarded: readonly string[];
  readonly mode: StartOptions["mode"];
  readonly caller: StartOptions["caller"];

  constructor({ mode, caller, identity, initial = {}, passthrough = [], overrides = {} }: StartOptions) {
    this.mode = mode;
    this.caller = caller;
    this.forwarded = [...new Set(["USER", "HOME", ...OWN, ...(mode === "clean" ? DESKTOP : []), ...passthrough])];
    if (mode !== "inherit") {
      for (const [name, text] of Object.entries({ ...identity(), PATH: SYSTEM_PATH })) {
        if (name === "HOSTNAME" || !this.get(name)) this.own.set(name, literal(text, "wiz"));
      }
    }
    this.apply(initial, "environ.initial");
    for (const name of passthrough) if (this.own.has(name) && this.fromCaller(name)) this.own.delete(name);
    this.apply(overrides, "--init");
  }

  readonly get = (name: string): Value | undefined =>
    this.own.get(name) ?? (this.passes(name) ? this.fromCaller(name) : undefined);

  passes(name: string): boolean {
    return (
      this.mode === "inherit" || this.forwarded.includes(name) || (this.mode === "clean" && name.startsWith("LC_"))
    );
  }

  private fromCaller(name: string): Value | undefined {
    if (!isPlainName(name)) return undefined;
    this.consulted.add(name);
    const text = Object.hasOwn(this.caller, name) ? this.caller[name] : undefined;
    return text === undefined ? undefined : [{ kind: "caller", name, text, origin: "the caller" }];
  }

  private apply(texts: Readonly<Record<string, string>>, origin: string): void {
    const values = Object.entries(texts).map(
      ([name, text]) => [name, substitute(template(text, origin), this.get)] as const,
    );
    for (const [name, value] of values) this.own.set(name, value);
  }
}
