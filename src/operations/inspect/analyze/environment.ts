import type { Context } from "../../../core/environ/compose.ts";
import { contribution, installLocation } from "../../../core/environ/contribution.ts";
import { substitute, textOf } from "../../../core/environ/value.ts";
import type { Package } from "../../../core/model/package.ts";
import { finding, type Finding } from "./finding.ts";

export function overriddenVariables({ warnings, packages }: Context): Finding[] {
  return warnings.map((message) => {
    const culprit = packages.find(({ id }) => message.startsWith(`${id} `));
    const hint = 'To add to a value, name the variable in it, as in "new:${PATH}".';
    return finding("overridden-variable", culprit?.definition.source ?? {}, message, hint);
  });
}

/** A variable that would pass through counts as set, so that the result does not depend on who runs the analysis. */
export function unresolvedReferences({ variables, packages, unsetBy }: Context): Finding[] {
  const findings: Finding[] = [];
  for (const [name, value] of variables.own) {
    for (const part of value) {
      if (part.kind !== "reference" || variables.passes(part.name)) continue;
      const place = packages.find(({ id }) => id === part.origin)?.definition.source ?? {};
      const message = `${part.origin} leaves ${part.text} unresolved in ${name}`;
      const hint =
        part.name === "INSTALL_LOCATION" || part.name === "INSTALL_ROOT"
          ? `Add "${part.name.toLowerCase().replace("_", "-")}" to the definition.`
          : unsetBy.has(part.name)
            ? `${unsetBy.get(part.name)!.id} unsets it.`
            : `Require the package that sets ${part.name}, or add it to environ.passthrough.`;
      findings.push(finding("unresolved-reference", place, message, hint));
    }
  }
  return findings;
}

export function invalidAliases(subject: Package): Finding[] {
  const invalid = [...contribution(subject).aliases].filter(([, { words }]) => !words);
  return invalid.map(([name, { text }]) => {
    const fault = text.trim() === "" ? "is empty" : "has a quote that is not closed";
    return finding("invalid-alias", subject.definition.source, `the alias "${name}" ${fault}`);
  });
}

/** A location that holds an unknown variable cannot be checked. */
export function missingInstallLocation(subject: Package, context: Context | undefined): Finding[] {
  const written = installLocation(subject);
  const location = written && substitute(written, (name) => context?.variables.get(name));
  if (!location || location.some(({ kind }) => kind === "reference")) return [];
  const path = textOf(location);
  const [fault, hint] = path.startsWith("/")
    ? ["does not exist", "Correct it, or mount the disk that it is on."]
    : ["depends on the working folder", 'Start it with "/", or with "./" for the folder of the definition.'];
  const message = `the install location ${path} ${fault}`;
  const found = finding("missing-install-location", subject.definition.source, message, hint);
  return [path.startsWith("/") ? { ...found, unless: path } : found];
}
