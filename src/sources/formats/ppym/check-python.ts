import { join } from "node:path";
import { admitsVersion } from "../../../core/model/request.ts";
import { posixQuoteIfNeeded } from "../../../support/text/quote.ts";
import type { Finding, ManifestJob, Target } from "../format.ts";
import { PATIENT_SECONDS, findPython, type Python } from "../python.ts";
import type { PythonRequirement } from "./dependency.ts";
import { installedFolders } from "./environ.ts";
import type { Manifest } from "./manifest.ts";
import { parseSelector } from "./selector.ts";

/** What Python says of one distribution. `applies` is null if it has no library with which to read the marker. */
interface Distribution {
  readonly version: string | null;
  readonly applies: boolean | null;
}

/** The names under which pip knows Node.py. */
const NODEPY_DISTRIBUTIONS = ["node.py", "nodepy-runtime"];

/** Only the engine that runs a package checks its version, so another engine that is absent is no fault. */
function engineFinding(name: string, wanted: string, found: string | undefined): Finding {
  const engine = { name, kind: "engine", wanted, found };
  const selector = parseSelector(wanted);
  if (found === undefined) return { ...engine, required: false, state: "skipped", detail: "not an engine here" };
  if (!selector) return { ...engine, required: false, state: "skipped", detail: "not a selector" };
  if (selector.accepts(found)) return { ...engine, required: true, state: "met" };
  return { ...engine, required: true, state: "wrong-version", fix: `use an environment whose ${name} is ${wanted}` };
}

function requirementFinding(
  requirement: PythonRequirement,
  { version, applies }: Distribution,
  python: Python,
): Finding {
  const { name, versions, request, text, marker } = requirement;
  const finding = { name, kind: "distribution", wanted: versions || undefined, found: version ?? undefined };
  if (applies === false) return { ...finding, required: false, state: "skipped", detail: `only if ${marker!.trim()}` };
  if (version !== null && admitsVersion(request, version)) return { ...finding, required: true, state: "met" };
  return {
    ...finding,
    required: true,
    state: version === null ? "missing" : "wrong-version",
    detail: applies === null ? "its marker cannot be read without pip or packaging" : undefined,
    fix: [python.command, "-m", "pip", "install", text].map(posixQuoteIfNeeded).join(" "),
  };
}

/** The environment's Python, which also sees what ppym had pip install beside the packages. */
function pythonFor(manifests: readonly Manifest[], job: ManifestJob, target: Target): Promise<Python | Finding> {
  const folders = manifests.flatMap((manifest) =>
    installedFolders(manifest, job.session.inputs).PYTHONPATH.map((path) => join(manifest.folder, path)),
  );
  const PYTHONPATH = [...folders, target.environment.PYTHONPATH].filter(Boolean).join(":");
  return findPython({ ...target, environment: { ...target.environment, PYTHONPATH } });
}

/** Checks the engines and the Python dependencies of some packages, the root first. */
export async function checkPython(
  manifests: readonly Manifest[],
  job: ManifestJob,
  target: Target,
): Promise<[Manifest, Finding][]> {
  const requirements = manifests.flatMap(({ needs }) => needs.python);
  if (requirements.length === 0 && manifests.every(({ engines }) => engines.size === 0)) return [];
  const python = await pythonFor(manifests, job, target);
  if (!("ask" in python)) return [[manifests[0]!, python]];

  const wanted = [
    ...requirements.map(({ name, marker }) => [name, marker]),
    ...NODEPY_DISTRIBUTIONS.map((name) => [name, null]),
  ];
  const answer = await python.ask<Distribution[]>({ ask: "distributions", wanted }, PATIENT_SECONDS);
  if ("failure" in answer) {
    const detail = `${python.executable} ${answer.failure}`;
    return [[manifests[0]!, { name: "python", kind: "interpreter", required: true, state: "broken", detail }]];
  }
  const engines = new Map<string, string | undefined>(manifests.map(({ name, version }) => [name, version]));
  const nodepy = answer.value.slice(requirements.length).find(({ version }) => version)?.version;
  engines.set("python", python.version).set("nodepy", /^\d+(\.\d+){0,2}/.exec(nodepy ?? "")?.[0]);

  return manifests.flatMap((manifest) =>
    [
      ...Array.from(manifest.engines, ([name, selector]) => engineFinding(name, selector, engines.get(name))),
      ...manifest.needs.python.map((one) => requirementFinding(one, answer.value[requirements.indexOf(one)]!, python)),
    ].map((finding): [Manifest, Finding] => [manifest, finding]),
  );
}
