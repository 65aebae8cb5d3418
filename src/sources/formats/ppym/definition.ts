import { toDefinition } from "../../../core/model/definition.ts";
import { memoryLayer, type Layer } from "../../../core/model/layer.ts";
import type { Request } from "../../../core/model/request.ts";
import type { WizError } from "../../../support/errors.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { withoutSecrets } from "../../../support/programs/secrets.ts";
import type { Warn } from "../format.ts";
import { RequestPool, foreignRequest } from "../request.ts";
import type { Dependency } from "./dependency.ts";
import { aliasesOf, environOf } from "./environ.ts";
import type { Manifest } from "./manifest.ts";
import { PPYM_VERSIONS } from "./version.ts";

export const NAMESPACE = "ppym";

/** A dependency, with what was found where a path or a git URL points. */
export interface Link {
  readonly dependency: Dependency;
  readonly pinned?: Manifest;
  /** Why nothing was found there. */
  readonly lack?: WizError;
}

export interface Member {
  readonly manifest: Manifest;
  readonly links: readonly Link[];
}

export function exactly({ name, version }: Manifest, wording = ""): Request {
  return foreignRequest(NAMESPACE, name, wording, (other) => other === version);
}

/** A path or a URL that was not followed is met by any package of its name. */
export function requestOf({ dependency: { name, text, source }, pinned, lack }: Link): Request {
  if (pinned) return exactly(pinned, `=${pinned.version}`);
  if (lack) return foreignRequest(NAMESPACE, name, `(${withoutSecrets(text)})`, () => false);
  if (source.kind !== "selector") return foreignRequest(NAMESPACE, name);
  return foreignRequest(NAMESPACE, name, text, source.selector.accepts);
}

export function layerOf(registry: string, members: readonly Member[], inputs: Inputs, warn: Warn): Layer {
  const pool = new RequestPool();
  const definitions = members.map(({ manifest, links }) => {
    const { name, version, description, file } = manifest;
    const data = {
      identifier: name,
      namespace: NAMESPACE,
      version,
      ...(description !== undefined && { description }),
      "install-location": ".",
      environ: environOf(manifest, inputs),
      command: aliasesOf(manifest, inputs, warn),
      requirements: links.map((link) => pool.add(requestOf(link))),
    };
    return toDefinition(data, { registry, file }, pool.parse);
  });
  return memoryLayer(registry, definitions, PPYM_VERSIONS);
}
