import type { Context } from "../../core/environ/compose.ts";
import { installLocation } from "../../core/environ/contribution.ts";
import { substitute, textOf } from "../../core/environ/value.ts";
import { describeSystem, describeWantedSystem, fitsSystem, type System } from "../../core/model/system.ts";
import { WizError } from "../../support/errors.ts";
import type { Inputs } from "../../support/files/inputs.ts";
import type { Lock } from "./lock.ts";

const MAX_REPORTED = 8;

/** The operating system counts only where a package names one, so a lock outlives a minor upgrade of the farm. */
export function requireSystem(lock: Lock, file: string, system: System): void {
  const misfit = lock.packages.find(({ definition }) => !fitsSystem(definition.system, system));
  let fault: string;
  if (!fitsSystem(lock.system, system)) fault = `is for ${describeWantedSystem(lock.system)}`;
  else if (misfit) fault = `holds ${misfit.id}, which is for ${describeWantedSystem(misfit.definition.system)}`;
  else return;
  throw new WizError(`${file} ${fault}, and this system is ${describeSystem(system)}`, {
    code: "lock-for-another-system",
    hint: 'Run "wiz lock" on this system, or elsewhere with --platform, --architecture, --os-name and --os-version.',
  });
}

/** One warning for each install location that is not there. */
export function missingLocations({ packages, variables }: Context, inputs: Inputs): string[] {
  const missing = packages.flatMap((owner) => {
    const location = substitute(installLocation(owner) ?? [], variables.get);
    if (location.some(({ kind }) => kind === "reference")) return [];
    const parts = location.map((part) => ({
      text: part.text,
      variable: part.kind === "caller" ? part.name : undefined,
    }));
    return inputs.lacks(parts) ? `the install location of ${owner.id} is missing: ${textOf(location)}` : [];
  });
  const others = missing.splice(MAX_REPORTED + 1).length;
  return others > 0 ? missing.with(-1, `the install locations of ${others + 1} more packages are missing`) : missing;
}
