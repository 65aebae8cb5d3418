import type { Catalog } from "../../../../core/model/catalog.ts";
import type { Convention, ConventionOptions, Precedence } from "../../../../core/model/convention.ts";
import type { Package } from "../../../../core/model/package.ts";
import { parseRequest, type Request } from "../../../../core/model/request.ts";
import type { Summary, VersionScheme } from "../../../../core/model/summary.ts";
import { orNothing } from "../../../../support/errors.ts";
import { runsIn, versionsAtCuts, type Range } from "../language/range.ts";
import {
  NAMESPACE,
  NAME_PREFIX,
  malformed,
  nearestRequirement,
  requirementOf,
  rezRequest,
} from "../language/request.ts";
import { admitted, isEphemeral, mergedByName, requirementText } from "../language/requirement.ts";
import { byNewest, versionKey } from "../language/version.ts";
import { isRez } from "../repository/definition.ts";
import type { RezSettings } from "../site/settings.ts";
import { inOrderOfApplication } from "./application.ts";
import { RezGuide } from "./guide.ts";
import { VariantOrder } from "./variants.ts";

const HEAD = /^([~!]?)(rez::)?(\.?\w+(?:\.\w+)*)/;

function isOwn(catalog: Catalog, request: Request): boolean {
  const namespaces = request.namespace === undefined ? catalog.namespacesOf(request.identifier) : [request.namespace];
  return namespaces.length === 1 && namespaces[0] === NAMESPACE;
}

/** All of rez's packages come first, since none of them can require one of ours. */
function arranged(packages: readonly Package[], requested: readonly string[]): Package[] {
  const own = new Map(packages.filter(isRez).map((one) => [one.definition.identifier, one]));
  const requires = new Map<string, string[]>();
  for (const [name, { requirements }] of own)
    requires.set(
      name,
      requirements.map(({ identifier }) => identifier),
    );
  const names = inOrderOfApplication(requested, requires).filter((name) => !isEphemeral(name));
  return [...names.map((name) => own.get(name)!), ...packages.filter((one) => !isRez(one))];
}

/** rez's grammar, versions and preferences, for all the repositories of one session. */
export class RezConvention implements Convention, VersionScheme {
  readonly namespace = NAMESPACE;
  edition = 0;
  /** The user's rez requests in the latest solve, in rez's spelling. */
  requests: readonly string[] | undefined;
  /** Each forgets what it has computed from the requests, and returns whether there was any such thing. */
  readonly forgetters: (() => boolean)[] = [];
  private readonly ephemerals = new Map<string, Set<string>>();

  constructor(private readonly settings: RezSettings) {}

  readonly prefer = byNewest;
  readonly isPrerelease = (): boolean => false;

  runs(request: Request, { versions, keys }: Summary): number[] | undefined {
    const requirement = requirementOf(request);
    if (!requirement) return undefined;
    if (isEphemeral(requirement.name)) this.learn(requirement.name, requirement.range);
    // A definition lists a conflict without its mark, so only a request of the user's is turned round here.
    return runsIn(admitted(requirement), keys ?? versions.map(versionKey));
  }

  /**
   * An ephemeral has no package, so it gets a version at each end of each range that has been seen for it. If some
   * ranges have anything in common, they have one of these in common.
   */
  versionsOfEphemeral(name: string): Set<string> {
    let versions = this.ephemerals.get(name);
    if (!versions) this.ephemerals.set(name, (versions = new Set([""])));
    return versions;
  }

  read(text: string, catalog: Catalog): Request | undefined {
    const [, mark, spelled, name] = HEAD.exec(text) ?? [];
    if (name === undefined) return undefined;
    const asRez = rezRequest(text);
    const asOurs = mark ? undefined : orNothing(() => parseRequest(text));
    const namespaces = asOurs && !spelled ? catalog.namespacesOf(asOurs.identifier) : [];
    if (namespaces.some((other) => other !== NAMESPACE) || (asOurs?.namespace ?? NAMESPACE) !== NAMESPACE)
      return undefined;
    const isKnown = mark || spelled || catalog.shelf(NAME_PREFIX + name);
    if (asRez) return isKnown || !asOurs || catalog.layers.every(({ convention }) => convention) ? asRez : undefined;
    // Our own grammar still serves, as in "maya >=2023, <2025".
    if (isKnown && asOurs?.identifier !== name) throw malformed(text);
    return undefined;
  }

  begin(catalog: Catalog, requests: readonly Request[], options: ConventionOptions): Precedence {
    const implicit = options.ignoreImplicit ? [] : this.settings.implicit;
    const own = requests.filter((request) => isOwn(catalog, request));
    this.setRequests(own.map((request) => requirementText(nearestRequirement(request))));
    const merged = mergedByName([...own, ...implicit].map(nearestRequirement));
    for (const { name, range } of merged) if (isEphemeral(name)) this.learn(name, range);
    const root = [...own, ...(options.also ?? []).filter((request) => isOwn(catalog, request)), ...implicit];
    const variants = new VariantOrder(merged, this.settings.countsFirst);
    const applies = own.length === requests.length && own.length > 0;
    return {
      implicit,
      guide: applies ? new RezGuide(catalog, root, variants, options.prefer) : undefined,
      arrange: (packages) =>
        arranged(
          packages,
          merged.map(({ name }) => name),
        ),
    };
  }

  private setRequests(requests: readonly string[]): void {
    if (this.requests?.join(" ") === requests.join(" ")) return;
    this.requests = requests;
    for (const forget of this.forgetters) if (forget()) this.edition++;
  }

  private learn(name: string, range: Range): void {
    const versions = this.versionsOfEphemeral(name);
    const { size } = versions;
    for (const version of versionsAtCuts(range)) versions.add(version);
    if (versions.size > size) this.edition++;
  }
}
