import type { System } from "../../../core/model/system.ts";
import { posixQuoteIfNeeded } from "../../../support/text/quote.ts";
import type { State } from "../format.ts";
import { toSpecifiers } from "./bounds.ts";
import type { Module } from "./manifest.ts";

/** For each repository, its install command and the systems that have it. */
const INSTALLERS = new Map([
  ["redhat", { command: "dnf install", systems: /^(fedora|rhel|redhat|centos|rocky|almalinux|ol)$/ }],
  ["debian", { command: "apt install", systems: /^(debian|ubuntu|linuxmint|pop|raspbian)$/ }],
  ["brew", { command: "brew install", systems: /^mac$/ }],
  ["macports", { command: "port install", systems: /^mac$/ }],
]);

const VERBS: Partial<Record<State, string>> = { broken: "repair", "wrong-version": "change the version of" };

/** How to get a module: by the hints that suit this system or, failing those, by all that it has. */
export function adviceFor({ name, hints, bounds }: Module, state: State, python: string, { osName }: System): string {
  const all = Array.from(hints, ([repository, what]) => {
    if (repository === "pypi") {
      const words = [python, "-m", "pip", "install", what + toSpecifiers(bounds)];
      return { suits: true, text: words.map(posixQuoteIfNeeded).join(" ") };
    }
    const installer = INSTALLERS.get(repository);
    if (!installer?.systems.test(osName))
      return { suits: !installer, text: `install what ${repository} calls ${what}` };
    return { suits: true, text: `${installer.command} ${posixQuoteIfNeeded(what)}` };
  });
  const suited = all.filter(({ suits }) => suits);
  // A module's name need not be that of its package, so none is guessed.
  return (
    (suited.length > 0 ? suited : all).map(({ text }) => text).join(", or ") ||
    `${VERBS[state] ?? "install"} the package that has ${name}`
  );
}
