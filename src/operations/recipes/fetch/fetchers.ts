import { shortName } from "../../../sources/formats/homelinux/dependency.ts";
import { own } from "../../../sources/formats/homelinux/fields.ts";
import { toRegExp } from "../../../sources/formats/homelinux/filter.ts";
import type { FetcherData } from "../../../sources/formats/homelinux/recipe-data.ts";
import { isVersion } from "../../../sources/formats/homelinux/version.ts";
import { isRecord } from "../../../support/data.ts";
import type { Surroundings } from "../../../support/programs/run.ts";
import { withoutSecrets } from "../../../support/programs/secrets.ts";
import { curl } from "./curl.ts";
import type { Mirrors } from "./urls.ts";

const MAX_PAGE_BYTES = 64 * 1024 * 1024;
const MAX_NAME_LENGTH = 300;
const GITHUB_PAGE_SIZE = 100;
const MAX_GITHUB_PAGES = 20;

export interface Crawl extends Surroundings {
  /** `CATEGORY/NAME`. */
  readonly name: string;
  readonly mirrors: Mirrors;
}

type Mode = (url: string, fetcher: FetcherData, crawl: Crawl) => Promise<string[]>;

/** From the first address that answers. */
async function readPage(addresses: readonly string[], crawl: Crawl, extra: string[] = []): Promise<string> {
  const failures: string[] = [];
  for (const address of addresses) {
    try {
      return await curl(address, ["--max-filesize", String(MAX_PAGE_BYTES), ...extra], crawl);
    } catch (error) {
      crawl.signal.throwIfAborted();
      failures.push(`${withoutSecrets(address)}: ${(error as Error).message}`);
    }
  }
  throw new Error(failures.join("; "));
}

async function readData(addresses: readonly string[], crawl: Crawl): Promise<unknown[]> {
  const page = await readPage(addresses, crawl);
  try {
    const data: unknown = JSON.parse(page);
    if (Array.isArray(data)) return data as unknown[];
  } catch {
    // Reported below, like any other page that is not what it should be.
  }
  throw new Error(`${withoutSecrets(addresses[0]!)} is not a JSON list`);
}

/** The first group of each name that the recipe's expression matches. Without backslashes, a lone dot is literal. */
function versionsIn(names: readonly string[], { regexp, enclose = true }: FetcherData): string[] {
  if (!regexp) throw new Error('its "vfetcher" has no "regexp"');
  const source = regexp.includes("\\") ? regexp : regexp.replace(/\.(?![*+])/g, "\\.");
  const pattern = toRegExp(enclose ? `^(?:${source})$` : source);
  return names.flatMap((name) => (name.length <= MAX_NAME_LENGTH && pattern.exec(name.trim())?.[1]) || []);
}

const fromPage: Mode = async (url, fetcher, crawl) => {
  const page = await readPage(crawl.mirrors.addresses(url), crawl);
  const tag = fetcher.tag ?? "a";
  const names = page
    .split(new RegExp(`<${tag}(?=[\\s>])`, "i"))
    .slice(1)
    .flatMap((element) => {
      const end = element.indexOf(">");
      const text = element
        .slice(end + 1)
        .split(new RegExp(`</${tag}\\s*>`, "i"))[0]!
        .replace(/<[^<>]*>/g, "");
      // Folder listings cut long names short in the text, and keep them whole in the link.
      const link = /\bhref\s*=\s*["']?([^"'\s?#]*)/i.exec(element.slice(0, end))?.[1] ?? "";
      return [text, link.slice(link.lastIndexOf("/", link.length - 2) + 1)];
    });
  return versionsIn(
    names.map((name) => name.replace(/%2B|&#43;/gi, "+").replaceAll("&nbsp;", " ")),
    fetcher,
  );
};

const fromFtp: Mode = async (url, fetcher, crawl) => {
  const folders = crawl.mirrors.addresses(url).map((address) => address.replace(/\/?$/, "/"));
  const names = (await readPage(folders, crawl, ["--list-only"])).split(/\r?\n/).map((path) => path.split("/").at(-1)!);
  // A listing of names does not tell folders, which an expression ends with a slash, from files.
  return versionsIn(
    names.flatMap((name) => [name, `${name}/`]),
    fetcher,
  );
};

const fromGentoo: Mode = async (_, fetcher, crawl) => {
  const manifest = await readPage(crawl.mirrors.at("gentoo", `${crawl.name}/Manifest`), crawl);
  return versionsIn(
    Array.from(manifest.matchAll(/^DIST (\S+)/gm), (match) => match[1]!),
    fetcher,
  );
};

const fromGnomeCache: Mode = async (url, fetcher, crawl) => {
  const [, packages] = await readData(crawl.mirrors.addresses(url), crawl);
  const releases = isRecord(packages) ? own(packages, fetcher.name ?? shortName(crawl.name)) : undefined;
  return isRecord(releases) ? Object.keys(releases) : [];
};

async function githubNames(path: string, key: string, crawl: Crawl): Promise<string[]> {
  const names: string[] = [];
  for (let page = 1; page <= MAX_GITHUB_PAGES; page++) {
    const items = await readData(
      crawl.mirrors.at("github-api", `${path}?per_page=${GITHUB_PAGE_SIZE}&page=${page}`),
      crawl,
    );
    names.push(...items.flatMap((item) => (isRecord(item) && typeof item[key] === "string" ? [item[key]] : [])));
    if (items.length < GITHUB_PAGE_SIZE) break;
  }
  return names;
}

const fromGithub: Mode = async (url, fetcher, crawl) => {
  const project = /^(?:github:\/\/|https?:\/\/github\.com\/)([^/]+\/[^/]+)/.exec(url)?.[1];
  if (!project) throw new Error(`"${withoutSecrets(url)}" is not like github://USER/PROJECT`);
  const releases = fetcher.forcetag ? [] : await githubNames(`repos/${project}/releases`, "tag_name", crawl);
  const versions = versionsIn(releases, fetcher);
  return versions.length > 0
    ? versions
    : versionsIn(await githubNames(`repos/${project}/tags`, "name", crawl), fetcher);
};

const MODES: Record<string, Mode> = {
  http: fromPage,
  html: fromPage,
  "http-apache-list": fromPage,
  ftp: fromFtp,
  gentoo: fromGentoo,
  "http-gnome-cache": fromGnomeCache,
  github: fromGithub,
  // As the format's own manual spells it.
  hitgub: fromGithub,
};

export function fetchesNothing({ mode }: FetcherData = {}): boolean {
  return !mode || mode === "none" || mode === "dummy";
}

export function isFetcherMode(mode: string): boolean {
  return fetchesNothing({ mode }) || Object.hasOwn(MODES, mode);
}

/** The versions that a `vfetcher` finds. Of several pages some may fail, but not all. Runs no code of the recipe. */
export async function fetchVersions(fetcher: FetcherData, crawl: Crawl): Promise<string[]> {
  const mode = own(MODES, fetcher.mode ?? "");
  if (!mode) throw new Error(`"${fetcher.mode}" is no mode of "vfetcher"`);
  let urls = mode === fromGentoo ? [""] : (fetcher.url ?? []);
  if (urls.length === 0) throw new Error('its "vfetcher" has no "url"');
  if (fetcher.subdir) {
    const series = await fetchVersions(fetcher.subdir, crawl);
    urls = urls.flatMap((url) => series.map((each) => url.replace(/\$\{?S?VERSION\}?/g, each)));
  }
  const found: string[] = [];
  const failures: unknown[] = [];
  for (const url of urls) {
    await mode(url, fetcher, crawl).then(
      (versions) => found.push(...versions),
      (error) => failures.push(error),
    );
    crawl.signal.throwIfAborted();
  }
  if (found.length === 0 && failures.length > 0) throw failures[0];
  return [...new Set(found)].filter(isVersion);
}
