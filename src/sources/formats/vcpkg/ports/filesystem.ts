import { join } from "node:path";
import type { Inputs } from "../../../../support/files/inputs.ts";
import { listed } from "../../../../support/text/near.ts";
import { Field } from "../../field.ts";
import type { Port } from "../manifest.ts";
import { BASELINE_FILE, Baseline, listFile, parseVersions, type Registry } from "./database.ts";
import type { DeclaredFolder } from "./declared.ts";
import { jsonIfThere, portIn } from "./folder.ts";

/** A registry that keeps each version in a folder of its own. */
export function filesystemRegistry({ path, baseline, field }: DeclaredFolder, inputs: Inputs): Registry {
  const read = (entry: Field): Port => {
    const place = entry.need("path", '"$/ports/zlib/1.0"');
    const [root, ...steps] = place.text().split("/");
    if (root !== "$" || steps.length === 0 || steps.some((step) => /^\.\.?$|\\/.test(step))) {
      throw place.fault(`${place.label} must start with "$/", and have no "\\", "." or ".." in it`);
    }
    const folder = join(path, ...steps);
    const port = portIn(folder, inputs);
    if (!port) throw place.fault(`there is no port in ${folder}`, "Correct the path, or put the port there.");
    return port;
  };
  return {
    label: `the registry ${path}`,
    baseline() {
      const document = jsonIfThere(join(path, BASELINE_FILE), inputs);
      if (!document) throw field.fault(`the registry ${path} has no ${BASELINE_FILE}`, 'Check its "path".');
      const known = Field.root(document)
        .entries()
        .map(([name]) => name);
      if (known.includes(baseline)) return new Baseline(document, baseline);
      throw field.fault(`${document.file} has no baseline "${baseline}"`, `It has: ${listed(known) || "none"}.`);
    },
    versions(name) {
      const document = jsonIfThere(join(path, listFile(name)), inputs);
      return document && parseVersions(document, read);
    },
  };
}
