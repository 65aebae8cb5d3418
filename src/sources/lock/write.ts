import { relative } from "node:path";
import { scriptOf } from "../../core/environ/script.ts";
import { isPlain } from "../../core/model/definition.ts";
import type { Package } from "../../core/model/package.ts";
import { isInside } from "../../support/files/folders.ts";
import { byCodePoint } from "../../support/text/order.ts";
import { LOCK_VERSION, VERSION_KEY, type Lock } from "./lock.ts";

/** Undefined if it is empty, so that it is left out. */
function sorted(table: object | undefined): object | undefined {
  const entries = Object.entries(table ?? {}).sort(([a], [b]) => byCodePoint(a, b));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function unlessEmpty<T>(list: readonly T[]): readonly T[] | undefined {
  return list.length > 0 ? list : undefined;
}

function packageData(one: Package, lock: Lock, spell: (path: string) => string): object {
  const { name, definition, variant } = one;
  const script = scriptOf(one);
  const { registry, file } = definition.source;
  const layer = lock.registries.indexOf(registry);
  return {
    name,
    version: definition.version,
    variant: variant?.identifier,
    // By number, so that a registry that moves changes one line.
    registry: layer < 0 ? undefined : layer,
    file: layer < 0 ? spell(file) : relative(registry, file),
    script: script && { format: script.format, checksum: script.checksum(definition) },
    system: sorted(definition.system),
    "install-root": definition.installRoot,
    "install-location": variant?.installLocation ?? definition.installLocation,
    environ: sorted(definition.environ),
    unset: unlessEmpty(definition.unset.toSorted(byCodePoint)),
    "variant-environ": sorted(variant?.environ),
    "variant-unset": unlessEmpty(variant?.unset.toSorted(byCodePoint) ?? []),
    command: sorted({ ...definition.command, ...variant?.command }),
  };
}

/** The text of a lock file. Paths inside `project` are relative, so that the lock holds in every checkout of it. */
export function lockText(lock: Lock, project?: string): string {
  const spell = (path: string): string =>
    project !== undefined && isInside(path, project) ? `./${relative(project, path)}` : path;
  const options = Object.entries(lock.manifestOptions).map(([name, words]) => [name, words.map(spell)] as const);
  const parts = lock.packages.flatMap(({ definition, variant }) => (variant ? [definition, variant] : [definition]));
  const data = {
    [VERSION_KEY]: parts.every(isPlain) && !lock.packages.some(scriptOf) ? 1 : LOCK_VERSION,
    requests: lock.requests,
    manifests: unlessEmpty(
      lock.manifests.map(({ file, format, checksum }) => ({ file: spell(file), format, checksum })),
    ),
    "manifest-options": sorted(Object.fromEntries(options)),
    "ignore-implicit": lock.ignoreImplicit || undefined,
    system: { platform: lock.system.platform, arch: lock.system.arch },
    initial: sorted(lock.start.initial),
    passthrough: unlessEmpty(lock.start.passthrough),
    init: sorted(lock.start.init),
    registries: lock.registries.map(spell),
    packages: lock.packages.map((one) => packageData(one, lock, spell)),
  };
  return `${JSON.stringify(data, null, 2)}\n`;
}
