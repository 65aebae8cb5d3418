import { planSlot } from "../../operations/launch/front.ts";
import { Session } from "../../session/session.ts";
import { loadSettings } from "../../sources/settings/load.ts";
import type { Settings } from "../../sources/settings/settings.ts";
import { usageError } from "../../support/errors.ts";
import { statOrNothing, type Inputs } from "../../support/files/inputs.ts";
import { listed } from "../../support/text/near.ts";
import { TerminalReporter } from "../output/reporter.ts";
import { GLOBAL_OPTIONS, sessionOptions } from "./global-options.ts";
import { concerns, optionKey, optionKeys, strayDefaults } from "./option-defaults.ts";
import type { CommandLine } from "./parse.ts";

/** One run of a command. An option that was not given takes its default from `command.*` in the settings. */
export class Call {
  readonly words: readonly string[];
  /** The words after `--`. */
  readonly tail: readonly string[];
  private knownSettings: Settings | undefined;
  private knownSession: Session | undefined;

  constructor(
    readonly line: CommandLine,
    readonly inputs: Inputs,
    /** Loads the module `dist/NAME.js`, which is built from `NAME.entry.ts`. */
    readonly importBundle: (name: string) => Promise<unknown>,
    readonly reporter = new TerminalReporter(),
  ) {
    this.words = line.words;
    this.tail = line.tail;
    if (this.given("verbosity")) this.reporter.verbosity = this.text("verbosity")!;
  }

  get settings(): Settings {
    if (!this.knownSettings) {
      const warnings: string[] = [];
      this.knownSettings = loadSettings(this.inputs, (message) => warnings.push(message));
      this.reporter.verbosity = this.text("verbosity") ?? this.reporter.verbosity;
      // sh saw a .wiz or a project file there, and Node cannot spell the way to it.
      const anchor = planSlot()?.anchor;
      if (anchor?.includes("\ufffd") && !statOrNothing(anchor)) {
        warnings.push(`skipped the registry and settings in ${anchor}: its path is not UTF-8. Rename the folder.`);
      }
      const { command, path } = this.line;
      warnings.push(...strayDefaults(this.knownSettings, optionKeys(path, command), (key) => concerns(key, path)));
      for (const message of warnings) this.reporter.warn(message);
    }
    return this.knownSettings;
  }

  get session(): Session {
    if (!this.knownSession) {
      this.knownSession = new Session(this.inputs, this.settings, sessionOptions(this), this.reporter);
      this.knownSession.isAllowed = async (session) =>
        (await import("../../operations/shell/trust/consent.ts")).isProjectAllowed(session);
    }
    return this.knownSession;
  }

  with(line: Partial<CommandLine>, inputs = this.inputs): Call {
    return new Call({ ...this.line, ...line }, inputs, this.importBundle, this.reporter);
  }

  /** Whether it is on the command line. This does not load the settings. */
  given(name: string): boolean {
    return this.line.options.has(name);
  }

  hasDefault(name: string): boolean {
    return this.settings.entries.has(this.key(name));
  }

  flag(name: string): boolean {
    if (this.given(name)) return true;
    const rivals = this.line.command.exclusive?.find((group) => group.includes(name)) ?? [];
    return !rivals.some((rival) => this.given(rival)) && (this.settings.flag(this.key(name)) ?? false);
  }

  /** The last value, if it was repeated. */
  text(name: string): string | undefined {
    const text = this.line.options.get(name)?.at(-1) ?? this.settings.text(this.key(name));
    const { choices } = this.line.command.options?.[name] ?? GLOBAL_OPTIONS[name] ?? {};
    if (text === undefined || !choices || choices.includes(text)) return text;
    throw this.fault(name, `must be ${listed(choices, "or")}, not "${text}"`);
  }

  /** Zero or more. */
  number(name: string, { whole = false } = {}): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if ((whole ? /^\d+$/ : /^(\d+\.?\d*|\.\d+)$/).test(text)) return Number(text);
    throw this.fault(name, `must be a ${whole ? "whole " : ""}number from 0 up, not "${text}"`);
  }

  /** Every word that followed it, in order. */
  list(name: string): readonly string[] {
    return this.line.options.get(name) ?? this.settings.list(this.key(name)) ?? [];
  }

  /** As `list`, but undefined if there are none. Paths from the settings start at their file. */
  paths(name: string): readonly string[] | undefined {
    // An unset variable in a script must not come to mean the working folder.
    if (this.line.options.get(name)?.includes("")) throw this.fault(name, "needs a path, not empty text");
    return this.line.options.get(name) ?? this.settings.paths(this.key(name));
  }

  private key(name: string): string {
    const own = this.line.command.options?.[name];
    return optionKey(own ? this.line.path : [], name, own);
  }

  private fault(name: string, reason: string): Error {
    return this.given(name)
      ? usageError(`--${name} ${reason}`, `See "wiz ${this.line.path.join(" ")} --help".`)
      : this.settings.fault(this.key(name), `"${this.key(name)}" ${reason}`);
  }
}
