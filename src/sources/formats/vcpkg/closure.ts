import { WizError } from "../../../support/errors.ts";
import { didYouMean, nearest } from "../../../support/text/near.ts";
import type { ManifestOptions, Warn } from "../format.ts";
import type { Dependency, FeatureReference, Manifest, Part, Port } from "./manifest.ts";
import type { Ports, Start } from "./ports/ports.ts";
import { checkMinimum, choose, featuresOf, keyOf, type Triplets } from "./choice.ts";
import { writeRevision } from "./version.ts";
import { applies, type Triplet } from "./triplet.ts";

export interface Edge {
  readonly dependency: Dependency;
  readonly to: Node;
}

/** A port on a triplet. */
export interface Node {
  readonly port: Port;
  readonly start: Start;
  readonly triplet: Triplet;
  readonly features: ReadonlySet<string>;
  /** To other nodes. */
  readonly edges: Edge[];
  /** The first to need it. Undefined is the project. */
  readonly parent: Node | undefined;
}

export interface Closure {
  readonly roots: readonly Edge[];
  /** Each stands after those that it depends on. */
  readonly nodes: readonly Node[];
}

export interface ClosureOptions
  extends Triplets, Pick<ManifestOptions, "features" | "noDefaultFeatures" | "allowUnsupported"> {
  readonly ports: Ports;
  readonly warn: Warn;
}

function featureHint(name: string, { features }: Manifest): string {
  const all = features.size > 0 ? `Its features are: ${[...features.keys()].join(", ")}.` : "It has no features.";
  return didYouMean(nearest(name, features.keys())) ?? all;
}

/** The names of the references that hold for a triplet. Even one that does not hold must exist. */
function selected(references: readonly FeatureReference[], owner: Manifest, triplet: Triplet): string[] {
  const stray = references.find(({ name }) => !owner.features.has(name));
  if (stray) {
    const version = owner.version ? ` in version ${writeRevision(owner.version)}` : "";
    throw stray.field.fault(`${owner.name} has no feature "${stray.name}"${version}`, featureHint(stray.name, owner));
  }
  return references.filter(({ platform }) => applies(platform, triplet)).map(({ name }) => name);
}

function unsupported(subject: string, { supports }: Part, triplet: Triplet): string | undefined {
  return applies(supports, triplet) ? undefined : `${subject} supports only "${supports!.text}", not ${triplet.name}`;
}

function refuse(message: string | undefined, { allowUnsupported, warn }: ClosureOptions): void {
  if (message === undefined) return;
  if (allowUnsupported) return warn(message);
  const hint = 'Choose another --triplet, give the dependency a "platform", or go on with --allow-unsupported.';
  throw new WizError(message, { code: "unsupported", hint });
}

/** What the project asks of others. It may name itself, to turn on more of its own features. */
function rootsOf(project: Manifest, options: ClosureOptions): Dependency[] {
  const { target, warn } = options;
  const defaults = selected(project.defaultFeatures, project, target);
  const asked = options.features.flatMap((text) => text.split(",")).map((name) => name.trim());
  const hasDefaults = asked.includes("default") || !(options.noDefaultFeatures || asked.includes("core"));
  const names = new Set(["core", ...asked.filter((name) => name !== "default"), ...(hasDefaults ? defaults : [])]);
  const roots: Dependency[] = [];
  const faults: string[] = [];
  let namesItself = false;
  for (const name of names) {
    const part = name === "core" ? project : project.features.get(name);
    if (!part) {
      warn(`${project.file} has no feature "${name}". ${featureHint(name, project)}`);
      continue;
    }
    const fault = unsupported(`${project.name ?? "the project"}${name === "core" ? "" : `[${name}]`}`, part, target);
    if (fault) faults.push(fault);
    for (const dependency of part.dependencies.filter(({ platform }) => applies(platform, target))) {
      if (dependency.name !== project.name) roots.push(dependency);
      else {
        namesItself = true;
        const more = [
          ...selected(dependency.features, project, target),
          ...(dependency.defaultFeatures ? defaults : []),
        ];
        for (const feature of more) names.add(feature);
      }
    }
  }
  for (const fault of faults) refuse(fault, { ...options, allowUnsupported: options.allowUnsupported || !namesItself });
  return roots;
}

function neededBy({ parent }: Node): string {
  const names: string[] = [];
  for (let node = parent; node; node = node.parent) names.unshift(node.port.name);
  return names.length > 0 ? ` (needed through ${names.join(" > ")})` : "";
}

function inOrder(nodes: readonly Node[]): Node[] {
  const done = new Set<Node>();
  const path = new Set<Node>();
  const stack = [...nodes].reverse();
  for (let node; (node = stack.at(-1));) {
    const next = done.has(node) ? undefined : node.edges.find(({ to }) => !done.has(to));
    path.add(node);
    if (!next) {
      done.add(node);
      path.delete(stack.pop()!);
    } else if (!path.has(next.to)) stack.push(next.to);
    else {
      const cycle = [...[...path].slice([...path].indexOf(next.to)), next.to].map(({ port }) => port.name);
      throw next.dependency.field.fault(`the ports form a cycle: ${cycle.join(" > ")}`, "Remove one of its links.");
    }
  }
  return [...done];
}

/** Every port that a project needs, at the version and with the features that are chosen for it. */
export async function closureOf(project: Manifest, options: ClosureOptions): Promise<Closure> {
  const { ports, target, host } = options;
  const asked = rootsOf(project, options);
  const choices = await choose(asked, ports, options);
  const nodes = new Map<string, Node>();

  const follow = async (dependency: Dependency, from: Node | undefined): Promise<Edge> => {
    const declaring = from?.triplet ?? target;
    const key = keyOf(dependency.name, dependency.host ? host : declaring);
    const choice = choices.get(key)!;
    const { port, start, triplet } = choice;
    const to = nodes.get(key) ?? { port, start, triplet, features: featuresOf(choice, port), edges: [], parent: from };
    nodes.set(key, to);
    if (to !== from) await checkMinimum(dependency, choice, from === undefined, ports);
    selected(dependency.features, port, declaring);
    return { dependency, to };
  };

  const roots: Edge[] = [];
  for (const dependency of asked) roots.push(await follow(dependency, undefined));
  for (const node of nodes.values()) {
    const { port, features, triplet } = node;
    for (const name of [undefined, ...features]) {
      const [part, subject] = name ? [port.features.get(name)!, `${port.name}[${name}]`] : [port, port.name];
      refuse(unsupported(subject, part, triplet)?.concat(neededBy(node)), options);
      for (const dependency of part.dependencies.filter(({ platform }) => applies(platform, triplet))) {
        const edge = await follow(dependency, node);
        if (edge.to !== node) node.edges.push(edge);
      }
    }
  }
  return { roots, nodes: inOrder([...nodes.values()]) };
}
