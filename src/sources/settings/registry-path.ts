// The folders in ../formats that have a registry.ts, filled in at build time.
declare const WIZ_REGISTRY_FORMATS: readonly string[];

/** Matches the FORMAT in `FORMAT:DIR`, as the source of a regular expression. */
export const REGISTRY_FORMAT = `(?:${WIZ_REGISTRY_FORMATS.join("|")})`;

export function splitFormat(registry: string): { format: string | undefined; path: string } {
  const format = WIZ_REGISTRY_FORMATS.find((name) => registry.startsWith(`${name}:`));
  return { format, path: format ? registry.slice(format.length + 1) : registry };
}

/** Applies a function to the path in `PATH` or `FORMAT:PATH`. */
export function mapRegistryPath(registry: string, map: (path: string) => string): string {
  const { format, path } = splitFormat(registry);
  return format ? `${format}:${map(path)}` : map(path);
}
