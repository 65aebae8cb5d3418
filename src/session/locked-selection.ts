import type { Inputs } from "../files/inputs.ts";
import { readText } from "../files/text.ts";
import { splitFormat } from "../registry/discover.ts";
import { quickHash } from "../text/hash.ts";
import type { Asked } from "./lock.ts";

/** Line endings do not count, since git may change them. */
function checksum(file: string): string {
  return quickHash(readText(file).replaceAll("\r\n", "\n")).toString(16).padStart(8, "0");
}

/** Each place is `[FORMAT:]PATH`, of a manifest or of a folder with some. */
export async function toAsked(requests: readonly string[], places: readonly string[], inputs: Inputs): Promise<Asked> {
  const trimmed = requests.map((text) => text.trim());
  if (places.length === 0) return { requests: trimmed, manifests: [] };
  const { manifestsAt } = await import("../formats/find.ts");
  const manifests = places.flatMap((place) =>
    manifestsAt(place, inputs)
      .filter(({ format }) => format && "demand" in format)
      .map(({ file }) => ({ file, format: splitFormat(place).format, checksum: checksum(file) })),
  );
  return { requests: trimmed, manifests };
}

/** Where a lock's manifests are, as `toAsked` takes them. */
export function placesOf({ manifests }: Asked): string[] {
  return manifests.map(({ file, format }) => (format ? `${format}:${file}` : file));
}

export function asksTheSame(a: Asked, b: Asked): boolean {
  const key = ({ requests, manifests }: Asked): string =>
    JSON.stringify([requests, manifests.map(({ file, checksum }) => [file, checksum])]);
  return key(a) === key(b);
}
