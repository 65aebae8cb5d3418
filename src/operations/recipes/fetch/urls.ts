import { own } from "../../../sources/formats/homelinux/fields.ts";
import { WizError } from "../../../support/errors.ts";
import { withoutSecrets } from "../../../support/programs/secrets.ts";

const DEFAULT_MIRRORS: Record<string, readonly string[]> = {
  "http-gnu": ["https://ftp.gnu.org"],
  sourceforge: ["https://sourceforge.net"],
  github: ["https://github.com"],
  "github-api": ["https://api.github.com"],
  gentoo: ["https://gitweb.gentoo.org/repo/gentoo.git/plain"],
};

const SUPPORTED = /^(file:|(https?|ftps?|mirror|sourceforge|github|git|git\+(https?|ssh|file)):\/\/)/;

/** The package whose source is wanted. */
export interface Release {
  readonly shortName: string;
  readonly version: string;
}

/** Its scheme may also come from a variable. */
export function isUsableUrl(template: string): boolean {
  return SUPPORTED.test(template) || template.startsWith("$");
}

export function isGitUrl(url: string): boolean {
  return /^git[:+]/.test(url);
}

export function tagsOf({ shortName, version }: Release): string[] {
  return [`v${version}`, version, `${shortName}-${version}`, `release-${version}`];
}

/** Turns a recipe's short forms into addresses. */
export class Mirrors {
  constructor(private readonly configured: Readonly<Record<string, readonly string[]>>) {}

  /** The key of a `mirror://` URL, if no mirror has it. */
  unknownKey(url: string): string | undefined {
    const key = /^mirror:\/\/([^/$]*)\//.exec(url)?.[1];
    return key !== undefined && !this.bases(key) ? key : undefined;
  }

  /** One address for each mirror with this key, in order. */
  at(key: string, path: string): string[] {
    const bases = this.bases(key);
    const hint = 'Add it to "mirrors" in homelinux.json.';
    if (!bases) throw new WizError(`no mirror is called "${key}"`, { code: "download-failed", hint });
    return bases.map((base) => `${base.replace(/\/+$/, "")}/${path.replace(/\/{2,}/g, "/")}`);
  }

  addresses(url: string): string[] {
    const [, scheme, first, rest] = /^(\w+):\/\/([^/]*)\/*(.*)/.exec(url) ?? [];
    if (scheme === "mirror") return this.at(first!, rest!);
    return scheme === "sourceforge" ? this.at("sourceforge", `projects/${first}/files/${rest}/download`) : [url];
  }

  /** The addresses to try for a release's archive. None holds a space. */
  archives(url: string, release: Release): string[] {
    const project = /^github:\/\/([^/]+\/[^/]+)/.exec(url)?.[1];
    // The short address serves a branch too, and is the only one that some mirrors have.
    const refs = ["refs/tags/", ""].flatMap((folder) => tagsOf(release).map((tag) => folder + tag));
    const found = project
      ? refs.flatMap((ref) => this.at("github", `${project}/archive/${ref}.tar.gz`))
      : this.addresses(url);
    return found.map((address) => address.replace(/\s/g, encodeURIComponent));
  }

  private bases(key: string): readonly string[] | undefined {
    return own(this.configured, key) ?? own(DEFAULT_MIRRORS, key);
  }
}

function decoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

/** A relative path starts at the recipe folder. */
export function localPath(url: string): string | undefined {
  return url.startsWith("file:") ? decoded(url.replace(/^file:(\/\/(localhost(?=\/))?)?/, "")) : undefined;
}

/** The name that an address itself gives its file. */
export function lastName(url: string): string {
  const path = withoutSecrets(url)
    .replace(/[?#].*/, "")
    .replace(/\/download$/, "");
  return decoded(path.slice(path.lastIndexOf("/") + 1));
}

/** The name under which an address is saved. */
export function archiveName(url: string, { shortName, version }: Release): string {
  const own = `${shortName}-${version}`;
  if (isGitUrl(url) || /\/archive\/(refs\/tags\/)?[^/]+\.tar\.gz$/.test(url)) return `${own}.tar.gz`;
  const name = lastName(url);
  if (name === "master.zip") return `${own}.zip`;
  return /^[^./\0][^/\0]*$/.test(name) ? name : own;
}
