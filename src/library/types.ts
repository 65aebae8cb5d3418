// The library's public shapes. They name no type of Node's, so a program needs no other declarations to use them.
import type * as model from "../core/model/definition.ts";
import type { System } from "../core/model/system.ts";

/**
 * A definition as JSON. Its values are typed as text, which they are unless it has a `literal` or a `join`. A program
 * that may meet those assigns it to a `DefinitionData<ValueData>`.
 */
export type DefinitionData<Value extends model.ValueData = string> = model.DefinitionData<Value>;
export type VariantData<Value extends model.ValueData = string> = model.VariantData<Value>;

export type Environment = Readonly<Record<string, string | undefined>>;

/** By default, the registries and settings are those that the `wiz` command would find. */
export interface LoadOptions {
  /** In place of `registry.paths`, lowest layer first. */
  readonly registries?: readonly string[];
  readonly addRegistries?: readonly string[];
  /** Omits each `.wiz/registry` at and above the working folder. */
  readonly noCwd?: boolean;
  /** Omits `~/.wiz/registry`. */
  readonly noLocal?: boolean;
  readonly noCache?: boolean;
  /** Adds the example registries as the lowest layers. */
  readonly examples?: boolean;
  readonly depth?: number;
  /** In place of what this machine is. */
  readonly system?: Partial<System>;
  /** In place of `process.cwd()`. */
  readonly cwd?: string;
  /** In place of `process.env`. */
  readonly env?: Environment;
}

export interface ResolveOptions {
  /** `clean`, the default, passes on what a terminal or desktop needs, `pure` does not, and `inherit` passes all. */
  readonly start?: "clean" | "pure" | "inherit";
  /** Variables to set before the packages are applied. */
  readonly init?: Readonly<Record<string, string>>;
  /** Omits the auto-use packages. */
  readonly ignoreImplicit?: boolean;
}

export interface ProjectOptions extends LoadOptions, ResolveOptions {
  /** Resolves the project's list afresh, whatever its lock holds. */
  readonly noLock?: boolean;
}

/** A definition in a registry. */
export interface Definition {
  /** `namespace::identifier==version`, less the parts that it lacks. */
  readonly id: string;
  /** The identifier with its namespace. */
  readonly name: string;
  readonly registry: string;
  readonly file: string;
  readonly data: DefinitionData;
}

/** A definition with one of its variants, which its id also names. */
export interface Package extends Definition {
  readonly variant: string | null;
}

/** A resolved environment, as data that survives `JSON.stringify`. */
export interface Context {
  readonly registries: string[];
  /** In the order in which they were applied. */
  readonly packages: Package[];
  /** All that a process in it gets. */
  readonly environ: Record<string, string>;
  /** The words of each alias, with their variables substituted. */
  readonly aliases: Record<string, string[]>;
  readonly warnings: string[];
}

/** Layered registries, as they were when they were loaded. */
export interface Registries {
  /** Lowest layer first. */
  readonly paths: string[];
  /** About the settings, and the files that were skipped. */
  readonly warnings: string[];
  /** Every usable definition, by name and then newest first. */
  definitions(): Definition[];
  /** The definition that a request tries first, or undefined if none matches. Throws if the name is ambiguous. */
  find(request: string): Definition | undefined;
  /** As `wiz use` does. Rejects with the reason if there is no solution. */
  resolve(requests: readonly string[], options?: ResolveOptions): Promise<Context>;
  /** As `wiz run` does, for `[namespace::]alias[[variant]] [specifiers]`. */
  resolveAlias(alias: string, options?: ResolveOptions): Promise<Context>;
}

/** What `WIZ_CONTEXT` says of an environment. */
export interface CurrentContext {
  /** Ids, in the order in which they were applied. */
  readonly packages: readonly string[];
  readonly registries: readonly string[];
}

export interface SpawnOptions {
  readonly cwd?: string;
  /** Collects the command's output. By default it shares this process's streams. */
  readonly capture?: boolean;
  /** Its standard input. */
  readonly input?: string;
}

export interface Exit {
  /** Null if a signal ended it. */
  readonly status: number | null;
  readonly signal: string | null;
  /** Empty without `capture`. */
  readonly stdout: string;
  readonly stderr: string;
}

/** A command that has started. */
export interface Launch {
  readonly pid: number;
  /** Resolves whatever its status is. */
  readonly exit: Promise<Exit>;
  /** The default is SIGTERM. */
  kill(signal?: `SIG${string}`): void;
}

export interface ExportOptions {
  /** Replaces a definition of the same package that has other content. */
  readonly overwrite?: boolean;
}
