import { resolve } from "node:path";
import { WizError, usageError } from "../errors.ts";
import { Inputs } from "../files/inputs.ts";
import type { Catalog } from "../model/catalog.ts";
import { parseRequest, type Request } from "../model/request.ts";
import { findDefinition } from "../query/find.ts";
import { listPackages } from "../query/listing.ts";
import { requestForAlias } from "../resolve/alias.ts";
import { Session } from "../session.ts";
import { loadSettings } from "../settings/load.ts";
import { plainContext, plainDefinition } from "./plain.ts";
import type { Context, Definition, LoadOptions, Registries, ResolveOptions } from "./types.ts";

const ABSENT = ["unknown-package", "unavailable", "no-match"];

function find(catalog: Catalog, request: string): Definition | undefined {
  try {
    return plainDefinition(findDefinition(catalog, parseRequest(request)));
  } catch (error) {
    if (error instanceof WizError && ABSENT.includes(error.code)) return undefined;
    throw error;
  }
}

function parseRequests(requests: unknown): Request[] {
  if (Array.isArray(requests) && requests.every((text) => typeof text === "string")) return requests.map(parseRequest);
  throw usageError("the requests must be an array of texts", 'For example: resolve(["maya", "xmlf"])');
}

/** Reads the settings, and opens the registries. Nothing is printed. */
export async function loadRegistries(options: LoadOptions = {}): Promise<Registries> {
  const inputs = new Inputs(
    { ...(options.env ?? process.env) },
    options.cwd === undefined ? undefined : resolve(options.cwd),
  );
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const settings = loadSettings(inputs, warn);
  const system = Object.fromEntries(Object.entries(options.system ?? {}).filter(([, text]) => text !== undefined));
  const catalog = await new Session(inputs, settings, { ...options, system }, { warn }).catalog();

  async function contextFor(requests: () => Request[], given: ResolveOptions = {}): Promise<Context> {
    const { start = "clean", init, ignoreImplicit } = given;
    const own: string[] = [];
    const session = new Session(inputs, settings, { init, ignoreImplicit }, { warn: (message) => own.push(message) });
    const { packages } = await session.solve(catalog, requests());
    return plainContext(session.compose(packages, catalog.registries, session.startOptions(start)), own);
  }

  return {
    paths: catalog.registries,
    warnings,
    definitions: () => listPackages({ catalog, allVersions: true }).map(plainDefinition),
    find: (request) => find(catalog, request),
    resolve: (requests, given) => contextFor(() => parseRequests(requests), given),
    resolveAlias: (alias, given) => contextFor(() => [requestForAlias(catalog, parseRequest(alias))], given),
  };
}
