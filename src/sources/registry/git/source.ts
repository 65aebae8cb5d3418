import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { WizError, usageError } from "../../../support/errors.ts";
import type { Inputs } from "../../../support/files/inputs.ts";
import { withoutSecrets } from "../../../support/programs/secrets.ts";
import { splitFormat } from "../../settings/registry-path.ts";
import { REGISTRY_NAME, type AddedFolder, type GitSource } from "../added.ts";

export type Source = AddedFolder | GitSource;

/** As for git, a colon before any slash makes a URL: `https://host/x` or `user@host:x`. */
const REMOTE = /^[^/]+:/;
const REF = /^[^-\s\p{Cc}~^:?*[\\][^\s\p{Cc}~^:?*[\\]*$/u;

export function describeSource(source: Source): string {
  const place = "path" in source ? source.path : withoutSecrets(source.url + (source.ref ? `#${source.ref}` : ""));
  return source.format ? `${source.format}:${place}` : place;
}

function isBareRepository(path: string): boolean {
  return ["HEAD", "objects", "refs"].every((name) => existsSync(join(path, name)));
}

function locate(text: string, inputs: Inputs): { path: string } | { url: string; ref?: string | undefined } {
  const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();
  const whole = inputs.absolute(text);
  if (isFolder(whole)) return isBareRepository(whole) ? { url: whole } : { path: whole };

  const [, place, ref] = /^([^#]*)(?:#([^]*))?$/.exec(text)!;
  if (ref !== undefined && !REF.test(ref)) {
    throw usageError(`"${ref}" cannot be a branch, tag or commit`, "For example: URL#main or URL#v1.2");
  }
  if (REMOTE.test(place!) && !place!.startsWith("-")) return { url: place!, ref };
  const path = inputs.absolute(place!);
  if (ref !== undefined && isFolder(path)) return { url: path, ref };
  const hint = "Give a folder of definitions, or a git URL such as https://HOST/registry.git#main.";
  throw new WizError(`${path} is not a folder`, { code: "no-registry", hint });
}

function defaultName(place: string): string {
  const last = withoutSecrets(place)
    .replace(/(?<=:\/\/.*)\?.*/, "")
    .replace(/(\/*\.git)?\/*$/, "")
    .replace(/^.*[/:]/s, "");
  const name = last.replace(/[^\p{L}\p{N}_.-]+/gu, "-").replace(/^[.-]+/, "");
  return name.slice(0, 64) || "registry";
}

/** Reads `[FORMAT:]PATH` or `[FORMAT:]GIT-URL[#REF]`. */
export function parseSource(text: string, name: string | undefined, inputs: Inputs): Source {
  const { format, path } = splitFormat(text);
  if (path === "") throw usageError("the registry's path is empty", 'For the working folder, give ".".');
  if (name !== undefined && !REGISTRY_NAME.test(name)) {
    const hint = 'A name has up to 64 letters, digits, "_", "." and "-", and starts with neither "." nor "-".';
    throw usageError(`a registry cannot be called "${name}"`, hint);
  }
  const place = locate(path, inputs);
  return { name: name ?? defaultName("path" in place ? place.path : place.url), format, ...place };
}
