import type { LockedSelection } from "../sources/lock/lock.ts";
import { splitFormat } from "../sources/settings/registry-path.ts";
import type { Inputs } from "../support/files/inputs.ts";
import { readText } from "../support/files/text.ts";
import { quickHash } from "../support/text/hash.ts";

/** Line endings do not count, since git may change them. */
function checksum(file: string): string {
  return quickHash(readText(file).replaceAll("\r\n", "\n")).toString(16).padStart(8, "0");
}

/** Each place is `[FORMAT:]PATH`, of a manifest or of a folder with some. */
export async function lockedSelection(
  requests: readonly string[],
  places: readonly string[],
  inputs: Inputs,
): Promise<LockedSelection> {
  const trimmed = requests.map((text) => text.trim());
  if (places.length === 0) return { requests: trimmed, manifests: [] };
  const { manifestsAt } = await import("../sources/formats/find.ts");
  const manifests = places.flatMap((place) =>
    manifestsAt(place, inputs)
      .filter(({ format }) => format && "request" in format)
      .map(({ file }) => ({ file, format: splitFormat(place).format, checksum: checksum(file) })),
  );
  return { requests: trimmed, manifests };
}

/** Where a lock's manifests are, as `lockedSelection` takes them. */
export function placesOf({ manifests }: LockedSelection): string[] {
  return manifests.map(({ file, format }) => (format ? `${format}:${file}` : file));
}

export function asksTheSame(a: LockedSelection, b: LockedSelection): boolean {
  const key = ({ requests, manifests }: LockedSelection): string =>
    JSON.stringify([requests, manifests.map(({ file, checksum }) => [file, checksum])]);
  return key(a) === key(b);
}
