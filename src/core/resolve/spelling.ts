// How to write a version that was asked for in the manner of another tool, or with too few numbers.
import { orNothing } from "../../support/errors.ts";
import type { Catalog } from "../model/catalog.ts";
import { parseRequest, qualify, type Request } from "../model/request.ts";
import type { Shelf } from "../model/shelf.ts";

/** From rez (`1+`), npm (`^1.2`, `1.x`, `latest`), or modules (`default`). Best first. */
function specifiersFor(version: string): string[] {
  if (/^(latest|default)$/.test(version)) return [""];
  const [, plain, open] = /^v?(\d.*?)(?:\.[x*])?(\+?)$/.exec(version.replace(/^\^(\d.*)/, "$1+")) ?? [];
  if (plain === undefined) return [];
  const below = version.startsWith("^") ? `,==${/^0\.\d+|^\d+/.exec(plain)![0]}.*` : "";
  return open ? [`>=${plain}${below}`] : /[x*]$/.test(version) ? [`==${plain}.*`] : [`==${plain}`, `==${plain}.*`];
}

/** The first spelling that matches something or, where `orFirst`, just the first that is a request. */
function respelt(head: string, version: string, shelves: readonly Shelf[], orFirst: boolean): string | undefined {
  const requests = specifiersFor(version).flatMap((text) => orNothing(() => parseRequest(head + text)) ?? []);
  const working = requests.find((request) => shelves.some((shelf) => shelf.matching(request)));
  return (working ?? (orFirst ? requests[0] : undefined))?.text;
}

/** For `maya==2024`, where there is only 2024.2. */
export function widened(request: Request, shelf: Shelf): string | undefined {
  const [, head, version] = /^([^=<>!~(]*?)\s*==\s*([\d.]+)$/.exec(request.text) ?? [];
  return head === undefined ? undefined : respelt(head, version!, [shelf], false);
}

/** The shelves that a name may stand for. */
type Finder = (namespace: string | undefined, name: string) => Shelf[];

export function packagesIn(catalog: Catalog): Finder {
  return (namespace, name) =>
    (namespace === undefined ? catalog.namespacesOf(name) : [namespace]).flatMap(
      (one) => catalog.shelf(qualify(one, name)) ?? [],
    );
}

/** For `maya-2024`, `maya/2024` and `maya@2024`, or for `2024` as a word of its own after `maya`. */
export function withVersionSplitOff(
  find: Finder,
  request: Request,
  previous?: Request,
): { text: string; shelves: Shelf[] } | undefined {
  const { namespace, identifier, variant } = request;
  const splits = [...identifier.matchAll(/[-/@_]|(?<=[a-z])(?=\d)/gi)].reverse().map(({ index, 0: mark }) => ({
    namespace,
    variant,
    name: identifier.slice(0, index),
    version: identifier.slice(index + mark.length),
  }));
  if (previous?.specifiers.length === 0) splits.push({ ...previous, name: previous.identifier, version: identifier });
  for (const { namespace, variant, name, version } of splits) {
    const shelves = find(namespace, name);
    const head = `${namespace === undefined ? "" : `${namespace}::`}${name}${variant ? `[${variant}]` : ""}`;
    // "python3" is more often a misspelt name than a version.
    const isMarked = identifier !== name + version;
    const text = shelves.length > 0 ? respelt(head, version, shelves, isMarked) : undefined;
    if (text) return { text, shelves };
  }
  return undefined;
}
