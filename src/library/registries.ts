import type { Catalog } from "../core/model/catalog.ts";
import { parseRequest, type Request } from "../core/model/request.ts";
import { requestForAlias } from "../core/resolve/alias.ts";
import { findDefinition } from "../operations/inspect/find.ts";
import { listPackages } from "../operations/inspect/listing.ts";
import { Session } from "../session/session.ts";
import { WizError, usageError } from "../support/errors.ts";
import { plainContext, plainDefinition } from "./plain.ts";
import { openSession } from "./session.ts";
import type { Context, Definition, LoadOptions, Registries, ResolveOptions } from "./types.ts";

const ABSENT = ["unknown-package", "unavailable", "no-match"];

function find(catalog: Catalog, request: string): Definition | undefined {
  try {
    return plainDefinition(findDefinition(catalog, catalog.request(request)));
  } catch (error) {
    if (error instanceof WizError && ABSENT.includes(error.code)) return undefined;
    throw error;
  }
}

function parseRequests(catalog: Catalog, requests: unknown): Request[] {
  if (Array.isArray(requests) && requests.every((text) => typeof text === "string"))
    return requests.map(catalog.request);
  throw usageError("the requests must be an array of texts", 'For example: resolve(["maya", "xmlf"])');
}

/** Reads the settings, and opens the registries. Nothing is printed. */
export async function loadRegistries(options: LoadOptions = {}): Promise<Registries> {
  const warnings: string[] = [];
  const loading = openSession(options, warnings);
  const { inputs, settings } = loading;
  const catalog = await loading.catalog();

  async function contextFor(requests: () => Request[], given: ResolveOptions = {}): Promise<Context> {
    const { start = "clean", init, ignoreImplicit } = given;
    const own: string[] = [];
    const session = new Session(inputs, settings, { init, ignoreImplicit }, { warn: (message) => own.push(message) });
    const asked = requests();
    const { packages } = await session.solve(catalog, asked);
    const occasion = { requests: asked.map(({ text }) => text) };
    return plainContext(
      session.compose(packages, catalog.registries, { ...session.startOptions(start), occasion }),
      own,
    );
  }

  return {
    paths: catalog.registries,
    warnings,
    definitions: () => listPackages({ catalog, allVersions: true }).map(plainDefinition),
    find: (request) => find(catalog, request),
    resolve: (requests, given) => contextFor(() => parseRequests(catalog, requests), given),
    resolveAlias: (alias, given) => contextFor(() => [requestForAlias(catalog, parseRequest(alias))], given),
  };
}
