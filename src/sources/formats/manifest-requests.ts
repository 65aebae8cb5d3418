import { qualify } from "../../core/model/request.ts";
import { WizError, orNothing } from "../../support/errors.ts";
import { readJson } from "../../support/files/json.ts";
import { warnOfRepeats } from "./field.ts";
import { manifestsAt } from "./find.ts";
import type { Format, ManifestJob, ManifestRequest } from "./format.ts";

function refusal(file: string, format: Format | undefined): WizError {
  const [reason, hint] = format
    ? [`a ${format.name} file does not describe an environment`, `"wiz check ${file}" checks it.`]
    : ["it is npm's, and wiz leaves it alone", `If it is ppym's, write ppym:${file}.`];
  return new WizError(`cannot use ${file}: ${reason}`, { code: "no-manifest", hint });
}

/** What the manifests at these places ask for. */
export async function manifestRequests(places: readonly string[], job: ManifestJob): Promise<ManifestRequest[]> {
  const requests = new Map<string, ManifestRequest>();
  for (const place of places) {
    const found = manifestsAt(place, job.session.inputs);
    const usable = found.filter(({ format }) => format && "request" in format);
    if (usable.length === 0) throw refusal(found[0]!.file, found[0]!.format);
    for (const { file, format } of usable) {
      const own = await format!.request!(file, job);
      orNothing(() => warnOfRepeats(readJson(file), job.warn));
      const name = qualify(own.request.namespace, own.request.identifier);
      const other = requests.get(name)?.layer.path ?? file;
      if (other !== file) {
        const hint = 'Use one of them, or give each a "name" of its own.';
        throw new WizError(`${other} and ${file} both stand for ${name}`, { code: "ambiguous", hint });
      }
      requests.set(name, own);
    }
  }
  return [...requests.values()];
}
