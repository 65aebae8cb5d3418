import type { DefinitionData } from "../../core/model/definition.ts";
import type { Session } from "../../session/session.ts";
import { WizError } from "../../support/errors.ts";
import { draftOfData, labelOf } from "./draft.ts";
import { placeInRegistry } from "./placement.ts";
import { describePrefix } from "./prefix.ts";
import { outputRegistry, save, type Created, type SaveOptions } from "./saving.ts";

function fromPrefix({ inputs, reporter }: Session, path: string, identifier: string): Partial<DefinitionData> {
  const prefix = inputs.absolute(path);
  if (path === "" || !inputs.file(prefix)?.isDirectory()) {
    const hint = "--prefix takes the folder that holds bin, lib and the like.";
    throw new WizError(`"${path}" is not a folder`, { code: "no-prefix", hint });
  }
  const found = describePrefix(prefix, identifier);
  if (Object.keys(found.environ!).length + found.variants!.length === 0) {
    reporter.warn(`${prefix} has nothing in bin, lib, include, man, pkgconfig or site-packages`);
  }
  return found;
}

/** What is given, over what an installed folder says. */
export function newDefinition(session: Session, given: DefinitionData, prefix: string | undefined): DefinitionData {
  const found = prefix === undefined ? {} : fromPrefix(session, prefix, given.identifier);
  return {
    ...given,
    version: given.version ?? found.version,
    "install-location": found["install-location"],
    environ: { ...found.environ, ...given.environ },
    command: { ...found.command, ...given.command },
    variants: found.variants,
  };
}

export function createDefinition(session: Session, data: DefinitionData, options: SaveOptions): Created {
  const registry = outputRegistry(session, options);
  const draft = draftOfData(data, registry.path);
  const placements = save(session, placeInRegistry([draft], registry), options);
  return { placements, registry: registry.path, request: labelOf(draft.data) };
}
