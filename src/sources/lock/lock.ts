import type { Package } from "../../core/model/package.ts";
import type { System } from "../../core/model/system.ts";

export const LOCK_NAME = "wiz.lock";
/** A lock whose packages are all plain has format 1, which every release reads. */
export const LOCK_VERSION = 2;
export const VERSION_KEY = "lock-version";

/** Options by their long name, each with its words. A flag has none. */
export type OptionWords = Readonly<Record<string, readonly string[]>>;

export interface LockedManifest {
  readonly file: string;
  /** If it was given, as in `vcpkg:FILE`. */
  readonly format: string | undefined;
  /** Shows that it has been edited, without parsing it. */
  readonly checksum: string;
}

/** What was asked for. It is kept as text, to compare and to resolve again. */
export interface LockedSelection {
  readonly requests: readonly string[];
  readonly manifests: readonly LockedManifest[];
}

/** What the settings and `--init` put under the packages, as written. */
export interface LockedStart {
  readonly initial: Readonly<Record<string, string>>;
  /** Names, never values. */
  readonly passthrough: readonly string[];
  readonly init: Readonly<Record<string, string>>;
}

/** All that a launch needs. Every path is absolute here, however the file spells it. */
export interface Lock extends LockedSelection {
  readonly ignoreImplicit: boolean;
  readonly manifestOptions: OptionWords;
  readonly system: Pick<System, "platform" | "arch">;
  readonly start: LockedStart;
  readonly registries: readonly string[];
  /** In the order in which they are applied. Those that were read from a file have no requirements. */
  readonly packages: readonly Package[];
}

export const NO_START: LockedStart = { initial: {}, passthrough: [], init: {} };
