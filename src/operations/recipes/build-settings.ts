import type { Session } from "../../session/session.ts";
import { parseDependencies, type Dependency } from "../../sources/formats/homelinux/dependency.ts";
import { SyntaxFault } from "../../sources/formats/homelinux/filter.ts";
import { parseFlagList, type SignedFlag } from "../../sources/formats/homelinux/flags.ts";
import { localRegistry } from "../../sources/registry/discover.ts";
import type { Settings } from "../../sources/settings/settings.ts";
import { usageError } from "../../support/errors.ts";
import { findPlaces, projectKeys, trustedSettings, type Places } from "./places.ts";
import { Store } from "./store/store.ts";

function parsed<T>(text: string, parse: (text: string) => T, hint: string): T {
  try {
    return parse(text);
  } catch (error) {
    throw error instanceof SyntaxFault ? usageError(`cannot read "${text}": ${error.message}`, hint) : error;
  }
}

/** Also takes the spelling of `wiz use`, as in `app-shells::bash==5.2` or `gtk+@3`. */
export function parseBuildRequest(text: string): Dependency[] {
  const hint = 'A request looks like "bash", "app-shells/bash >=5 <6" or "gtk+[+doc] :3".';
  const requests = parsed(text, () => parseDependencies(text.replace("::", "/").replace("@", ":")), hint);
  const dependent = requests.some(({ condition, flags }) => condition.length > 0 || flags.some((f) => f.sign === "#"));
  if (dependent) throw usageError(`cannot read "${text}": only a recipe can have "?" or "#"`, hint);
  return requests;
}

/** What is given stands in for `command.build` in the settings. */
export interface BuildOptions {
  readonly requests: readonly string[];
  readonly recipes?: readonly string[];
  readonly use?: readonly string[];
  readonly prefix?: string;
  readonly output?: string;
  readonly host?: string;
  readonly jobs?: string;
  readonly keepWork?: boolean;
  readonly dryRun?: boolean;
}

/** Unlike the options of other commands, those of a build never take defaults from a project file. */
export class BuildSettings {
  readonly places: Places;
  readonly store: Store;
  readonly requests: readonly Dependency[];
  private readonly settings: Settings;

  constructor(
    readonly session: Session,
    readonly options: BuildOptions,
  ) {
    const { settings, inputs, reporter } = session;
    this.requests = options.requests.flatMap(parseBuildRequest);
    for (const key of projectKeys(settings)) {
      reporter.warn(`ignored "${key}" in ${settings.project}: a project file has no say in a build`);
    }
    this.settings = trustedSettings(settings, inputs);
    this.places = findPlaces(this.settings, inputs, options);
    this.store = new Store(this.places.store, reporter);
  }

  get registry(): string {
    const given = this.options.output;
    const named =
      given === undefined ? this.settings.path("command.build.output") : this.session.inputs.absolute(given);
    const registry = named ?? (this.places.home && localRegistry(this.places.home));
    if (!registry) throw usageError("there is no home folder for the definitions", "Set HOME, or give --output.");
    return registry;
  }

  get use(): SignedFlag[] {
    const key = "command.build.use";
    const listed = Array.isArray(this.settings.entries.get(key)?.value);
    const standing = listed ? this.settings.list(key)! : [this.settings.text(key) ?? ""];
    const lists = [...standing, ...(this.options.use ?? [])];
    return lists.flatMap((text) => parsed(text, parseFlagList, 'Write flags as in --use "+ssl -debug".'));
  }

  get host(): string | undefined {
    return this.text("host");
  }

  get jobs(): number | undefined {
    const text = this.text("jobs");
    if (text === undefined || /^[1-9]\d{0,3}$/.test(text)) return text === undefined ? undefined : Number(text);
    throw usageError(`the number of jobs must be from 1 up, not "${text}"`, 'See "wiz build --help".');
  }

  get keepWork(): boolean {
    return this.options.keepWork || (this.settings.flag("command.build.keep_work") ?? false);
  }

  private text(name: "host" | "jobs"): string | undefined {
    return this.options[name] ?? this.settings.text(`command.build.${name}`);
  }
}
