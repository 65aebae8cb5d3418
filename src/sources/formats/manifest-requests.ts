import { WizError } from "../errors.ts";
import { qualify } from "../model/request.ts";
import { manifestsAt } from "./find.ts";
import type { Demand, Format, Job } from "./format.ts";

function refusal(file: string, format: Format | undefined): WizError {
  const [reason, hint] = format
    ? [`a ${format.name} file does not describe an environment`, `"wiz check ${file}" checks it.`]
    : ["it is npm's, and wiz leaves it alone", `If it is ppym's, write ppym:${file}.`];
  return new WizError(`cannot use ${file}: ${reason}`, { code: "no-manifest", hint });
}

/** What the manifests at these places ask for. */
export async function demandsOf(places: readonly string[], job: Job): Promise<Demand[]> {
  const demands = new Map<string, Demand>();
  for (const place of places) {
    const found = manifestsAt(place, job.session.inputs);
    const usable = found.filter(({ format }) => format && "demand" in format);
    if (usable.length === 0) throw refusal(found[0]!.file, found[0]!.format);
    for (const { file, format } of usable) {
      const demand = await format!.demand!(file, job);
      const name = qualify(demand.request.namespace, demand.request.identifier);
      const other = demands.get(name)?.layer.path ?? file;
      if (other !== file) {
        const hint = 'Use one of them, or give each a "name" of its own.';
        throw new WizError(`${other} and ${file} both stand for ${name}`, { code: "ambiguous", hint });
      }
      demands.set(name, demand);
    }
  }
  return [...demands.values()];
}
