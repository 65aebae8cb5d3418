// Which version of each port vcpkg takes, and with which features. Both only grow, so the order of the walk is no choice.
import type { Dependency, FeatureReference, Part, Port } from "./manifest.ts";
import { Unlisted, withoutBaseline, type Ports, type Start } from "./ports/ports.ts";
import { applies, type Triplet } from "./triplet.ts";
import { compareRevisions, writeRevision, type Revision } from "./version.ts";

/** What is chosen for a port on a triplet. */
export interface Choice {
  readonly start: Start;
  readonly triplet: Triplet;
  /** The highest version so far. */
  port: Port;
  /** The start, and each minimum above it. What they ask of others counts even after they are passed over. */
  readonly considered: Set<Port>;
  /** All that were asked for. A version need not have each. */
  readonly asked: Set<string>;
  hasDefaults: boolean;
}

export interface Triplets {
  readonly target: Triplet;
  /** The same object as `target`, if both have one name. */
  readonly host: Triplet;
}

export function keyOf(name: string, triplet: Triplet): string {
  return `${name}:${triplet.name}`;
}

function holding<T extends FeatureReference>(references: readonly T[], triplet: Triplet): T[] {
  return references.filter(({ platform }) => applies(platform, triplet));
}

/** The features of one version that are on. */
export function featuresOf({ asked, hasDefaults, triplet }: Choice, port: Port): Set<string> {
  const defaults = hasDefaults ? holding(port.defaultFeatures, triplet).map(({ name }) => name) : [];
  return new Set([...asked, ...defaults].filter((name) => port.features.has(name)));
}

/** Undefined if their schemes have no order between them. */
function compare({ version: a }: Pick<Port, "version">, { version: b }: Port): number | undefined {
  const [left, right] = [a, b].map(({ scheme }) => (scheme === "version-semver" ? "version" : scheme));
  return left === right ? compareRevisions(left!, a, b) : undefined;
}

/** The version that a minimum names, unless its list shows that the baseline meets it, as it does most. */
async function unlessMet(
  { start }: Choice,
  dependency: Dependency,
  minimum: Revision,
  ports: Ports,
): Promise<Port | undefined> {
  const order = compare(await ports.listed(dependency, minimum, dependency.field), start.port);
  return order !== undefined && order <= 0 ? undefined : ports.at(dependency, minimum, dependency.field);
}

/** A minimum that cannot be used is an error only if a version that is chosen in the end names it. */
async function raise(choice: Choice, dependency: Dependency, minimum: Revision, ports: Ports): Promise<void> {
  const port = await unlessMet(choice, dependency, minimum, ports).catch((error: unknown) => {
    if (!(error instanceof Unlisted)) throw error;
  });
  if (!port || (compare(port, choice.start.port) ?? 0) <= 0) return;
  choice.considered.add(port);
  if (compare(port, choice.port)! > 0) choice.port = port;
}

/** By `keyOf`. It may hold ports that only a version which was passed over needs. */
export async function choose(
  roots: readonly Dependency[],
  ports: Ports,
  triplets: Triplets,
): Promise<Map<string, Choice>> {
  const choices = new Map<string, Choice>();
  const followed = new Map<Choice, Set<Part>>();
  const pending = roots.map((dependency): [Dependency, Choice?] => [dependency]);
  for (const [dependency, from] of pending) {
    const declaring = from?.triplet ?? triplets.target;
    const triplet = dependency.host ? triplets.host : declaring;
    const key = keyOf(dependency.name, triplet);
    let choice = choices.get(key);
    if (!choice) {
      const start = await ports.start(dependency);
      const { port } = start;
      // Only the project can decline defaults. It comes first, so a port that another reaches first has them.
      choice = { start, triplet, port, considered: new Set([port]), asked: new Set(), hasDefaults: from !== undefined };
      choices.set(key, choice);
      followed.set(choice, new Set());
    }
    if (dependency.minimum && choice.start.origin === "baseline")
      await raise(choice, dependency, dependency.minimum, ports);
    for (const { name } of holding(dependency.features, declaring)) choice.asked.add(name);
    choice.hasDefaults ||= dependency.defaultFeatures;

    const done = followed.get(choice)!;
    for (const port of choice.considered) {
      const parts = [port, ...Array.from(featuresOf(choice, port), (name) => port.features.get(name)!)];
      for (const part of parts.filter((part) => !done.has(part))) {
        done.add(part);
        for (const next of holding(part.dependencies, triplet)) pending.push([next, choice]);
      }
    }
  }
  return choices;
}

/** Throws unless the `version>=` of a dependency that counts names a version which the choice can be compared with. */
export async function checkMinimum(
  dependency: Dependency,
  choice: Choice,
  isProjects: boolean,
  ports: Ports,
): Promise<void> {
  const { name, minimum, field } = dependency;
  const { port, start } = choice;
  if (!minimum) return;
  if (
    start.origin === "folder" &&
    isProjects &&
    (compareRevisions(port.version.scheme, port.version, minimum) ?? -1) < 0
  ) {
    throw withoutBaseline(port, `>=${writeRevision(minimum)}`, field);
  }
  if (start.origin !== "baseline") return;
  const named = await unlessMet(choice, dependency, minimum, ports);
  if (!named || compare(named, port) !== undefined) return;
  const [wanted, had] = [named, start.port].map(({ version }) => `${writeRevision(version)} (a "${version.scheme}")`);
  const override = `{"name": "${name}", "version": "${writeRevision(start.port.version)}"}`;
  const reason = `${name} ${wanted} cannot be compared with the baseline's ${had}`;
  throw field.fault(reason, `Choose one in the project's "overrides", such as: ${override}`);
}
