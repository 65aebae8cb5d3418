import { dirname } from "node:path";
import { listed } from "../../support/text/near.ts";
import { lowest, members } from "../model/bits.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Candidates } from "../model/shelf.ts";
import { whyUnmet } from "../resolve/unmet.ts";
import type { Step } from "./chain.ts";
import type { Clash } from "./clashes.ts";
import { describeCandidates, describeOwner } from "./ranges.ts";
import { isDeadEnd, ownerOf, targetOf, type Link, type Reason } from "./reason.ts";

const MOST_ALTERNATIVES = 3;

export function verbFor(kind: "requirement" | "constraint" | "conflict", plural = false): string {
  const s = plural ? "" : "s";
  return { requirement: `require${s}`, constraint: `allow${s} only`, conflict: `conflict${s} with` }[kind];
}

/** The file of the newest of some candidates. */
export function fileOf({ shelf, candidates }: Candidates): string {
  return shelf.package(lowest(candidates)).definition.source.file;
}

/** The folder that holds all these files and their registries, with its final slash. Empty if only the root does. */
export function commonFolder(catalog: Catalog, files: readonly string[]): string {
  const holdsAll = (folder: string): boolean => files.every((file) => file.startsWith(`${folder}/`));
  let folder = catalog.registries.find((registry) => files[0]?.startsWith(`${registry}/`)) ?? dirname(files[0] ?? "/");
  while (folder !== dirname(folder) && !holdsAll(folder)) folder = dirname(folder);
  return folder === dirname(folder) ? "" : `${folder}/`;
}

export function relativeTo(folder: string, file: string): string {
  return file.startsWith(folder) ? file.slice(folder.length) : file;
}

/** Where some candidates are defined, less a folder that all such notes share. */
export function fileNote(owner: Candidates, folder: string): string {
  const others = new Set(members(owner.candidates).map((candidate) => owner.shelf.positionOf(candidate))).size - 1;
  return `(${relativeTo(folder, fileOf(owner))}${others > 0 ? ` and ${others} more` : ""})`;
}

/** What a reason asks for: its own words or, where it stands for several, the versions that they cover. */
export function objectOf(link: Link): string {
  const target = targetOf(link);
  if (!link.parts || !target?.candidates) return link.request.text;
  return describeCandidates(target, { conjunction: link.kind === "conflict" ? "and" : "or" }).text;
}

function statement(reason: Reason, whole: boolean): string {
  if (!("owner" in reason)) {
    const { text, optional } = reason.request;
    return reason.kind === "request"
      ? `"${text}" is requested`
      : optional
        ? `"${text}" is implicit`
        : `${text} is auto-use`;
  }
  const { text, plural } = describeOwner(reason.owner, whole);
  if (reason.kind !== "conditions") return `${text} ${verbFor(reason.kind, plural)} ${objectOf(reason)}`;
  const conditions = listed(reason.met.map(({ request }) => `"${request.text}"`));
  const met = reason.met.length > 1 ? `conditions ${conditions} are` : `condition ${conditions} is`;
  return `${text} ${plural ? "are" : "is"} active, because ${plural ? "their" : "its"} ${met} met`;
}

export function reasonSentence(catalog: Catalog, reason: Reason, folder: string, whole: boolean): string {
  const owner = ownerOf(reason);
  const said = statement(reason, whole);
  const note = owner ? ` ${fileNote(owner, folder)}` : "";
  if (!isDeadEnd(reason)) return said + note;
  const others = reason.parts ? " or the like" : "";
  return `${said}${others}${note}, but ${whyUnmet(catalog, reason.request, reason.target).reason}`;
}

function alternatives(texts: readonly string[], whole: boolean): string {
  const distinct = [...new Set(texts)];
  if (whole || distinct.length <= MOST_ALTERNATIVES) return listed(distinct, "or");
  return `${distinct.slice(0, MOST_ALTERNATIVES - 1).join(", ")} or ${distinct.length - MOST_ALTERNATIVES + 1} others`;
}

export function clashSentence({ shelf, sides, left, circular }: Clash, whole: boolean): string {
  const linksOf = (side: readonly Step[]): Link[] => side.map(({ reason }) => reason as Link);
  const quoted = (link: Link): string => (link.parts ? objectOf(link) : `"${link.request.text}"`);
  const links = sides.flatMap(linksOf);
  const versions = (candidates: bigint): string => describeCandidates({ shelf, candidates }, { whole }).text;
  if (circular !== undefined) {
    const outcome = `${links[0]!.kind === "conflict" ? "a conflict with " : ""}${quoted(links[0]!)}`;
    return `Choosing ${versions(circular)} leads to ${outcome}, which rules that choice out.`;
  }

  const wanted = sides.map(linksOf).filter((side) => side[0]!.kind !== "conflict");
  const matches = wanted.map((side) => alternatives(side.map(quoted), whole));
  const opposed = links.filter(({ kind }) => kind === "conflict");
  if (left !== 0n) {
    const limits = [...matches, ...opposed.map((link) => `the conflict with ${quoted(link)}`)];
    return `Together, ${listed(limits)} leave only ${versions(left)}.`;
  }
  const subject = `${links.some(({ request }) => request.variant) ? "variant" : "version"} of ${shelf.name}`;
  if (opposed.length > 0) {
    const owners = opposed.map((link) => describeCandidates(ownerOf(link)!, { whole, conjunction: "or" }).text);
    const matching = matches.length > 0 ? ` that matches ${listed(matches)}` : "";
    return `Every ${subject}${matching} is in conflict with ${alternatives(owners, whole)}.`;
  }
  if (wanted.length > 2) return `No ${subject} matches all of ${listed(matches)}.`;
  const single = wanted.every((side) => new Set(side.map(quoted)).size === 1);
  return single
    ? `No ${subject} matches both ${matches[0]} and ${matches[1]}.`
    : `No ${subject} that matches ${matches[0]} also matches ${matches[1]}.`;
}
