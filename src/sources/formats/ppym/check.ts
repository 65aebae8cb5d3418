import type { Definition } from "../../../core/model/definition.ts";
import { admitsVersion, qualify } from "../../../core/model/request.ts";
import type { Solution } from "../../../core/resolve/solution.ts";
import { WizError } from "../../../support/errors.ts";
import { withoutSecrets } from "../../../support/programs/secrets.ts";
import { posixQuoteIfNeeded } from "../../../support/text/quote.ts";
import type { Finding, ManifestJob, Target } from "../format.ts";
import { checkPython } from "./check-python.ts";
import { collect } from "./collect.ts";
import { NAMESPACE, exactly, layerOf, requestOf, type Link } from "./definition.ts";
import type { Manifest } from "./manifest.ts";
import { warnOfMissingModules } from "./modules.ts";

function linkFinding({ dependency, lack }: Link, chosen: Definition | undefined, all: readonly Definition[]): Finding {
  const { name, text } = dependency;
  const finding = { name, kind: "package", required: true, wanted: withoutSecrets(text) };
  if (lack) return { ...finding, state: "missing", detail: lack.message, fix: lack.hint };
  if (chosen) return { ...finding, state: "met", found: chosen.version };
  const fix = `ppym install ${posixQuoteIfNeeded(`${name}@${text}`)}, or add a folder that has it with -r ppym:DIR`;
  if (all.length === 0) return { ...finding, state: "missing", fix };
  return { ...finding, state: "wrong-version", found: all.map(({ version }) => version).join(", "), fix };
}

/** Where there is no solution, it follows the highest match of each dependency, so as to report all that is lacking. */
export async function checkPackage(file: string, job: ManifestJob, target: Target): Promise<Finding[]> {
  const { session } = job;
  const members = await collect(file, job);
  const root = members.at(-1)!;
  const catalog = await session.catalogWith([layerOf(file, members, session.inputs, job.warn)]);
  let solution: Solution | undefined;
  let conflict: WizError | undefined;
  try {
    solution = await session.solve(catalog, [exactly(root.manifest)], { ignoreImplicit: true });
  } catch (error) {
    if (!(error instanceof WizError)) throw error;
    conflict = error;
  }

  const reached = new Set([root]);
  const findings: [Manifest, Finding][] = [];
  for (const { manifest, links } of reached) {
    warnOfMissingModules(manifest, job);
    for (const link of links) {
      const request = requestOf(link);
      const name = qualify(NAMESPACE, request.identifier);
      const all = catalog.shelf(name)?.definitions() ?? [];
      const chosen =
        solution?.choices.get(name)?.package.definition ?? all.find((d) => admitsVersion(request, d.version));
      findings.push([manifest, linkFinding(link, chosen, all)]);
      const next = members.find((member) => member.manifest.file === chosen?.source.file);
      if (next) reached.add(next);
    }
  }
  if (conflict && findings.every(([, { state }]) => state === "met")) throw conflict;

  const manifests = Array.from(reached, ({ manifest }) => manifest);
  return [...findings, ...(await checkPython(manifests, job, target))].map(([asker, finding]) => {
    const notes = [finding.detail, asker !== root.manifest && `for ${asker.name}`].filter(Boolean);
    return { ...finding, detail: notes.join("; ") || undefined };
  });
}
