import { join } from "node:path";
import { FileError } from "../../../support/errors.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { didYouMean, nearest } from "../../../support/text/near.ts";
import { isFile, isFolder, namesIn } from "../folder.ts";
import { readPort, type Dependency, type Port } from "./manifest.ts";

export interface FoundPort {
  readonly port: Port;
  readonly isOverlay: boolean;
}

/** Takes a folder of ports, or the vcpkg root above it. */
export function portsFolder(path: string, inputs: Inputs): string {
  const inner = join(path, "ports");
  return isFolder(inner, inputs) && !isFile(join(inner, "vcpkg.json"), inputs) ? inner : path;
}

/** The overlays and the ports folder. A port is read when it is first asked for. */
export class Ports {
  private readonly known = new Map<string, FoundPort>();
  private readonly singles = new Map<string, Port | undefined>();

  constructor(
    private readonly overlays: readonly string[],
    private readonly folder: string | undefined,
    private readonly inputs: Inputs,
  ) {}

  get(dependency: Dependency): FoundPort {
    const { name } = dependency;
    const found = this.known.get(name) ?? this.find(name);
    if (!found) throw this.unknown(dependency);
    this.known.set(name, found);
    return found;
  }

  private find(name: string): FoundPort | undefined {
    for (const overlay of this.overlays) {
      if (!this.singles.has(overlay)) this.singles.set(overlay, this.read(overlay, false));
      const port = this.singles.get(overlay) ?? this.read(join(overlay, name), true);
      if (port?.name === name) return { port, isOverlay: true };
    }
    const port = this.folder === undefined ? undefined : this.read(join(this.folder, name), true);
    return port && { port, isOverlay: false };
  }

  private read(folder: string, inFolder: boolean): Port | undefined {
    const [file, legacy] = [join(folder, "vcpkg.json"), join(folder, "CONTROL")];
    if (isFile(file, this.inputs)) return readPort(file, { inFolder });
    if (!isFile(legacy, this.inputs)) return undefined;
    const hint = "Convert it with: vcpkg format-manifest --convert-control";
    throw new FileError(legacy, undefined, "wiz does not read CONTROL files", hint);
  }

  private unknown({ name, field }: Dependency): FileError {
    if (this.folder === undefined) {
      return field.fault(`there is no ports folder in which to find "${name}"`, "Give --ports DIR, or set VCPKG_ROOT.");
    }
    const names = [...this.overlays, this.folder].flatMap((folder) => namesIn(folder, this.inputs));
    const hint = didYouMean(nearest(name, names)) ?? "Update that folder, or add the port with --overlay-ports DIR.";
    return field.fault(`there is no port "${name}" in ${this.folder}`, hint);
  }
}
