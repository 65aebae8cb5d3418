// The versions/ folder of a registry: a baseline, and a list of versions for each port.
import type { JsonDocument } from "../../../../support/files/json.ts";
import { Field } from "../../field.ts";
import { portVersionIn, type Port } from "../manifest.ts";
import { SCHEMES, writeRevision, type Revision } from "../version.ts";

export const BASELINE_FILE = "versions/baseline.json";

/** A registry gives each port's version at the baseline, and any version that it has published. */
export interface Registry {
  /** For messages. */
  readonly label: string;
  baseline(): Promise<Baseline> | Baseline;
  /** The list that has a version, or else the fullest one. Undefined if the registry lacks the port. */
  versions(name: string, wanted: Revision): Promise<Versions | undefined> | Versions | undefined;
}

/** One version in a list. Its files are read only when they are wanted. */
export interface Listed {
  readonly version: Port["version"];
  read(): Promise<Port> | Port;
}

/** One port's list. Each version is `TEXT` or `TEXT#N`. */
export interface Versions {
  all(): string[];
  get(version: string): Listed | undefined;
}

/** An entry is examined only when it is asked for, since the main registry has thousands. */
export class Baseline {
  private readonly table: Field;

  constructor(document: JsonDocument, key = "default") {
    this.table = Field.root(document).need(key, "{}");
  }

  get(name: string): Revision | undefined {
    const entry = this.table.get(name);
    return entry && { text: entry.need("baseline", '"1.0.0"').text(), port: portVersionIn(entry) };
  }

  names(): string[] {
    return this.table.entries().map(([name]) => name);
  }
}

export function listFile(name: string): string {
  return `versions/${name[0]}-/${name}.json`;
}

function versionOf(entry: Field): Port["version"] {
  const scheme = SCHEMES.find((key) => entry.get(key)) ?? "version";
  return { scheme, text: entry.need(scheme, '"1.0.0"').text(), port: portVersionIn(entry) };
}

/** Of two entries for one version, the first counts. */
export function parseVersions(document: JsonDocument, read: (entry: Field) => Promise<Port> | Port): Versions {
  const entries = Field.root(document).need("versions", "[]").list();
  const written = (entry: Field): string => writeRevision(versionOf(entry));
  return {
    all: () => [...new Set(entries.map(written))],
    get(version) {
      const entry = entries.find((each) => written(each) === version);
      return entry && { version: versionOf(entry), read: () => read(entry) };
    },
  };
}

export function treeOf(entry: Field): string {
  const field = entry.need("git-tree", '"TREE"');
  if (/^[\da-f]{40}$/i.test(field.text())) return field.text().toLowerCase();
  throw field.fault(`${field.label} must be 40 hexadecimal digits`, "In the registry, run: vcpkg x-add-version --all");
}
