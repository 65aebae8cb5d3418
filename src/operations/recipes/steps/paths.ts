import fs from "node:fs";
import { join } from "node:path";
import type { BuildRecord, Store } from "../store/store.ts";

/** For each variable, the folders of a prefix that belong on it. `*` stands for any text within one name. */
const FOLDERS: Record<string, readonly string[]> = {
  PATH: ["sbin", "bin"],
  LD_LIBRARY_PATH: ["lib64", "lib", "lib/*-linux-*"],
  LIBRARY_PATH: ["lib64", "lib", "lib/*-linux-*"],
  CPATH: ["include"],
  PKG_CONFIG_PATH: ["share/pkgconfig", "lib64/pkgconfig", "lib/pkgconfig", "lib/*-linux-*/pkgconfig"],
  CMAKE_PREFIX_PATH: ["."],
  ACLOCAL_PATH: ["share/aclocal"],
  MANPATH: ["share/man", "man"],
  INFOPATH: ["share/info"],
  PERL5LIB: ["lib/perl5/site_perl", "lib*/perl5", "share/perl5", "share/perl/*", "lib/*-linux-*/perl/*"],
  PYTHONPATH: ["lib*/python*/*-packages", "local/lib/python*/*-packages"],
};

/** Recipes written for a shared prefix copy files into these without making them. */
const USUAL_FOLDERS = ["bin", "sbin", "lib", "include", "etc", "share/aclocal", "share/man/man1"];

function matches(prefix: string, pattern: string): string[] {
  let found = ["."];
  for (const part of pattern.split("/").filter((name) => name !== ".")) {
    const wanted = new RegExp(`^${part.replaceAll("*", String.raw`[\w.+-]*`)}$`);
    found = found
      .flatMap((above) =>
        fs
          .readdirSync(join(prefix, above))
          .sort()
          .flatMap((n) => (wanted.test(n) ? join(above, n) : [])),
      )
      .filter((path) => fs.statSync(join(prefix, path), { throwIfNoEntry: false })?.isDirectory());
  }
  return found;
}

export function preparePrefix(prefix: string): void {
  for (const folder of USUAL_FOLDERS) fs.mkdirSync(join(prefix, folder), { recursive: true });
}

/** Drops the usual folders that stayed empty, and tells which folders go on which variable. */
export function surveyPrefix(prefix: string): Record<string, string[]> {
  for (const folder of [...USUAL_FOLDERS, "share/man", "share"].map((path) => join(prefix, path))) {
    const isFolder = fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory();
    if (isFolder && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
  }
  if (fs.readdirSync(prefix).length === 0) return {};
  const found = Object.entries(FOLDERS).map(
    ([name, patterns]) => [name, patterns.flatMap((p) => matches(prefix, p))] as const,
  );
  return Object.fromEntries(found.filter(([, folders]) => folders.length > 0));
}

/** For each variable, the absolute folders of these builds, in their order. */
export function pathsOf(store: Store, records: readonly BuildRecord[]): Map<string, string[]> {
  const all = new Map<string, string[]>();
  for (const { id, paths } of records) {
    for (const [name, folders] of Object.entries(paths)) {
      all.set(name, [...(all.get(name) ?? []), ...folders.map((folder) => join(store.prefix(id), folder))]);
    }
  }
  return all;
}
