// CONTROL is what a port had before vcpkg.json. Old versions in a registry's history still have it.
import type { DataPath } from "../../../support/data.ts";
import { FileError } from "../../../support/errors.ts";
import type { JsonDocument } from "../../../support/files/json.ts";
import { parseParagraphs, type Paragraph } from "./paragraphs.ts";

const HINT = "Correct that paragraph, or use another version of the port.";

/** `name[feature,feature] (platform)`, up to the comma after it. */
const DEPENDENCY = /\s*([^\s,[\]()]+)\s*(?:\[([^\]]*)\]\s*)?(?:\(((?:[^,]|,(?=[^()]*\)))*)\)\s*)?(?:,\s*|$)/y;

function words(text = ""): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

/** Here, unlike in a manifest, an operator may be doubled. */
function platform(text: string): string {
  return text.replace(/([&|])\1+/g, "$1");
}

function need({ file, line, values }: Paragraph, key: string): string {
  const value = values.get(key);
  if (!value) throw new FileError(file, line, `the paragraph has no "${key}"`, HINT);
  return value;
}

function dependenciesOf({ file, line, values }: Paragraph): object[] {
  const text = values.get("Build-Depends") ?? "";
  const dependencies: object[] = [];
  for (DEPENDENCY.lastIndex = 0; DEPENDENCY.lastIndex < text.length;) {
    const [, name, features, where] = DEPENDENCY.exec(text) ?? [];
    if (!name) throw new FileError(file, line, '"Build-Depends" is not a list like "a, b[feature] (!windows)"', HINT);
    dependencies.push({
      name,
      features: words(features).filter((feature) => feature !== "core"),
      "default-features": !words(features).includes("core"),
      ...(where && { platform: platform(where) }),
    });
  }
  return dependencies;
}

function partOf(paragraph: Paragraph): object {
  const supports = paragraph.values.get("Supports");
  return {
    description: paragraph.values.get("Description")?.split("\n") ?? [],
    dependencies: dependenciesOf(paragraph),
    ...(supports && { supports: platform(supports) }),
  };
}

/** The manifest that says the same. */
export function parseControl(text: string, file: string): JsonDocument {
  const [core, ...rest] = parseParagraphs(text, file, HINT);
  if (!core) throw new FileError(file, 1, "the file is empty", "Fill it in, or remove it.");
  const named = rest.map((paragraph) => [need(paragraph, "Feature"), paragraph] as const);
  // vcpkg reads a feature such as "c++17", though nothing can ask for it.
  const features = new Map(named.filter(([name]) => /^([a-z\d-]+|all_modules)$/.test(name)));
  const value = {
    name: need(core, "Source"),
    "version-string": need(core, "Version"),
    "port-version": Number(core.values.get("Port-Version") ?? 0),
    ...partOf(core),
    "default-features": words(core.values.get("Default-Features")),
    features: Object.fromEntries(Array.from(features, ([name, paragraph]) => [name, partOf(paragraph)])),
  };
  const lineOf = ([key, name]: DataPath): number => ((key === "features" && features.get(String(name))) || core).line;
  return { file, text, value, lineOf };
}
