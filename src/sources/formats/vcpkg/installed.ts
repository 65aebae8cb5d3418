import { join } from "node:path";
import { FileError } from "../../../support/errors.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { readText } from "../../../support/files/text.ts";
import { isFile, namesIn } from "../folder.ts";
import { parseParagraphs, type Paragraph } from "./paragraphs.ts";
import type { Revision } from "./version.ts";

export interface Installed {
  readonly name: string;
  readonly triplet: string;
  readonly version: Revision;
  readonly features: Set<string>;
}

const MAX_STATUS_BYTES = 64 * 1024 * 1024;
const HINT = "The installed tree is damaged. Remove it, and run: vcpkg install";

function paragraphsIn(file: string): Paragraph[] {
  return parseParagraphs(readText(file, MAX_STATUS_BYTES), file, HINT);
}

function need({ file, line, values }: Paragraph, key: string): string {
  const value = values.get(key);
  if (!value) throw new FileError(file, line, `the paragraph has no "${key}"`, HINT);
  return value;
}

function versionOf(paragraph: Paragraph): Revision {
  const port = paragraph.values.get("Port-Version") ?? "0";
  if (!/^\d{1,9}$/.test(port))
    throw new FileError(paragraph.file, paragraph.line, `"${port}" is no port-version`, HINT);
  return { text: need(paragraph, "Version"), port: Number(port) };
}

/** What an installed tree holds, by `NAME:TRIPLET`. A tree that is missing holds nothing. */
export function readInstalled(root: string, inputs: Inputs): Map<string, Installed> {
  const updates = join(root, "vcpkg", "updates");
  const later = namesIn(updates, inputs).filter((name) => /^\d+$/.test(name));
  const files = [join(root, "vcpkg", "status"), ...later.map((name) => join(updates, name))];
  const keyOf = (paragraph: Paragraph): string => `${need(paragraph, "Package")}:${need(paragraph, "Architecture")}`;
  const latest = new Map<string, Paragraph>();
  for (const paragraph of files.filter((file) => isFile(file, inputs)).flatMap(paragraphsIn)) {
    latest.set(`${keyOf(paragraph)}:${paragraph.values.get("Feature") ?? ""}`, paragraph);
  }

  const present = [...latest.values()].filter((paragraph) => need(paragraph, "Status") === "install ok installed");
  const installed = new Map<string, Installed>();
  for (const port of present.filter(({ values }) => !values.has("Feature"))) {
    const [name, triplet] = [need(port, "Package"), need(port, "Architecture")];
    installed.set(keyOf(port), { name, triplet, version: versionOf(port), features: new Set() });
  }
  for (const feature of present.filter(({ values }) => values.has("Feature"))) {
    const owner = installed.get(keyOf(feature));
    if (!owner) throw new FileError(feature.file, feature.line, `a feature of ${keyOf(feature)} has no port`, HINT);
    owner.features.add(need(feature, "Feature"));
  }
  return installed;
}
