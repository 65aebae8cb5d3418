import type { Inputs } from "../files/inputs.ts";
import { readText } from "../files/text.ts";
import { quickHash } from "../text/hash.ts";
import type { Asked, LockedManifest } from "./lock.ts";

/** Line endings do not count, since git may change them. */
function lockedManifest(file: string, inputs: Inputs): LockedManifest {
  const text = inputs.file(file)?.isFile() ? readText(file).replaceAll("\r\n", "\n") : "";
  return { file, checksum: quickHash(text).toString(16).padStart(8, "0") };
}

export function toAsked(requests: readonly string[], manifests: readonly string[], inputs: Inputs): Asked {
  return {
    requests: requests.map((text) => text.trim()),
    manifests: manifests.map((file) => lockedManifest(file, inputs)),
  };
}

export function asksTheSame(a: Asked, b: Asked): boolean {
  const key = ({ requests, manifests }: Asked): string =>
    JSON.stringify([requests, manifests.map(({ file, checksum }) => [file, checksum])]);
  return key(a) === key(b);
}
