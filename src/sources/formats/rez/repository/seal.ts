import { existsSync, rmSync } from "node:fs";
import { writeAtomically } from "../../../../support/files/atomic.ts";
import { inMilliseconds, Inputs } from "../../../../support/files/inputs.ts";
import { withLock } from "../../../../support/files/lock.ts";
import type { OnProgress } from "../../../registry/entries.ts";
import { DamagedIndex } from "../../../registry/index-reader.ts";
import type { Problem } from "../../../registry/scan.ts";
import type { SealChange, Sealing } from "../../../registry/seal.ts";
import { Family } from "./family.ts";
import { IndexFile, SEAL_NAME, indexBytes } from "./index-file.ts";
import { familyNames, listFamily, placeOf, sealStamp } from "./layout.ts";
import { readWithoutRunning } from "./reading.ts";

interface Contents {
  readonly families: Map<string, string>;
  readonly problems: Problem[];
  definitions: number;
}

/**
 * Runs nothing. A family with a file that has to be run is left out, as its result belongs to one host and caller. So is
 * one with a fault, or one that is being released into, since their files may change while the folder does not.
 */
function readAll(root: string, onProgress?: OnProgress): Contents {
  const contents: Contents = { families: new Map(), problems: [], definitions: 0 };
  const inputs = new Inputs();
  familyNames(root).forEach((name, at, names) => {
    const place = placeOf(root, name, inputs);
    if (place) {
      const { files, problems, seen } = listFamily(root, place);
      const readings = files.map((found) => readWithoutRunning(root, found));
      problems.push(...readings.flatMap((one) => (one && "problem" in one ? one.problem : [])));
      contents.problems.push(...problems);
      const isBusy =
        !inputs.isSettled(inMilliseconds(place.stats.mtimeNs)) ||
        [...seen.keys()].some((path) => path.includes("/.building"));
      if (problems.length === 0 && !readings.includes(undefined) && !isBusy) {
        const releases = readings.flatMap((one) => (one && "releases" in one ? one.releases : []));
        contents.families.set(name, Family.of(name, releases, { stamp: sealStamp(place) }).text);
        contents.definitions += releases.length;
      }
    }
    onProgress?.(at + 1, names.length);
  });
  return contents;
}

function changes(root: string, onProgress?: OnProgress): SealChange[] {
  let sealed: Map<string, string>;
  try {
    sealed = new IndexFile(`${root}/${SEAL_NAME}`).all();
  } catch (error) {
    if (!(error instanceof DamagedIndex)) throw error;
    return [{ path: SEAL_NAME, change: "damaged" }];
  }
  const { families } = readAll(root, onProgress);
  return [...new Set([...families.keys(), ...sealed.keys()])]
    .filter((name) => families.get(name) !== sealed.get(name))
    .map((path) => ({
      path,
      change: !sealed.has(path) ? "added" : placeOf(root, path, new Inputs()) ? "changed" : "removed",
    }));
}

export const sealing: Sealing = {
  isSealed: (root) => existsSync(`${root}/${SEAL_NAME}`),
  seal: (root, onProgress) =>
    withLock(`${root}/${SEAL_NAME}.lock`, () => {
      const { families, ...sealed } = readAll(root, onProgress);
      writeAtomically(`${root}/${SEAL_NAME}`, indexBytes(families, ""));
      return sealed;
    }),
  changes,
  unseal(root) {
    const was = sealing.isSealed(root);
    rmSync(`${root}/${SEAL_NAME}`, { force: true });
    return was;
  },
};
