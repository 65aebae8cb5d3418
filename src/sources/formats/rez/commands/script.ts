import { readFileSync } from "node:fs";
import type { Draft, Script, ScriptedDefinition } from "../../../../core/environ/script.ts";
import type { Occasion } from "../../../../core/environ/start.ts";
import { literal, textOf } from "../../../../core/environ/value.ts";
import type { Definition } from "../../../../core/model/definition.ts";
import type { Package } from "../../../../core/model/package.ts";
import { parseRequest } from "../../../../core/model/request.ts";
import { FileError, WizError, orNothing } from "../../../../support/errors.ts";
import { quickHash } from "../../../../support/text/hash.ts";
import { printableLine } from "../../../../support/text/printable.ts";
import { isPlainName } from "../../../../support/text/quote.ts";
import type { FormatSession } from "../../format.ts";
import { NAMESPACE, nearestRequirement, rezRequest } from "../language/request.ts";
import { isEphemeral, requirementText, type Requirement } from "../language/requirement.ts";
import { askPython } from "../python/python.ts";
import { releaseOf } from "../repository/definition.ts";
import { readYaml } from "../repository/reading.ts";
import { PHASES, isCombined, qualifiedName } from "../repository/release.ts";
import { ALLOW_HINT } from "../repository/repository.ts";
import type { RezSettings } from "../site/settings.ts";
import { Writer, isWrite, type Operation, type Piece } from "./operations.ts";
import { aliasWords, applyInShell, needsShell } from "./shell.ts";
import { ephemeralVariable, ephemeralsOf, foldersOf, setPackageVariables, type Folders } from "./variables.ts";

export interface RezScriptedDefinition extends ScriptedDefinition {
  /** False if a project names its repository, and has not been allowed. */
  readonly mayRun: boolean;
}

interface Resolve {
  readonly packages: readonly Package[];
  readonly folders: readonly Folders[];
  readonly requests: readonly string[];
  readonly implicit: readonly string[];
  readonly ephemerals: readonly string[];
}

type Recorded = readonly [kind: Operation["kind"], name: string, pieces?: readonly Piece[]];

export function notAllowed(file: string): WizError {
  return new WizError(`${file} has code, which is not allowed to run`, { code: "not-allowed", hint: ALLOW_HINT });
}

/** Those of the user's words that are rez's, in its spelling. */
function rezRequirements(words: readonly string[], packages: readonly Package[]): Requirement[] {
  const present = new Set(packages.map(({ definition }) => definition.identifier));
  return words.flatMap((word) => {
    const request = rezRequest(word) ?? orNothing(() => parseRequest(word));
    if (!request || (request.namespace ?? NAMESPACE) !== NAMESPACE) return [];
    return request.optional || isEphemeral(request.identifier) || present.has(request.identifier)
      ? nearestRequirement(request)
      : [];
  });
}

/** Gives rez's packages the environment that rez-env would. */
export class RezScript implements Script {
  readonly format = NAMESPACE;
  /** Lowest layer first, each with a file that was left out because it may not run. */
  readonly repositories = new Map<string, { readonly withheld?: string | undefined }>();

  constructor(
    private readonly session: FormatSession,
    private readonly settings: RezSettings,
  ) {}

  /** Line endings do not count, since git may change them. */
  checksum({ source }: Definition): string {
    const text = orNothing(() => readFileSync(source.file, "latin1")) ?? "";
    return quickHash(text.replaceAll("\r\n", "\n")).toString(16).padStart(8, "0");
  }

  apply(packages: readonly Package[], draft: Draft, occasion: Occasion): void {
    const { inputs } = this.session;
    for (const { withheld } of this.repositories.values()) if (withheld) throw notAllowed(withheld);
    const requests = rezRequirements(occasion.requests, packages);
    const implicit = occasion.ignoreImplicit ? [] : this.settings.implicit.map(nearestRequirement);
    const ephemerals = ephemeralsOf(packages, [...requests, ...implicit]);
    const resolve: Resolve = {
      packages,
      folders: packages.map((one) => foldersOf(one, inputs)),
      requests: requests.map(requirementText),
      implicit: implicit.map(requirementText),
      ephemerals: ephemerals.map(requirementText),
    };
    const writer = new Writer(draft, this.settings);
    const preset = this.setVariables(resolve, writer);
    const operations = this.runCommands(resolve, writer, preset).filter((operation) => {
      if (operation.kind === "inherit") writer.inherit(operation);
      return operation.kind !== "inherit" && this.isPossible(operation);
    });

    if (operations.some(needsShell)) applyInShell(operations, writer, writer.visible(), inputs);
    else {
      for (const operation of operations) {
        if (operation.kind === "say") this.say(textOf(writer.valueOf(operation)));
        else if (isWrite(operation)) writer.write(operation);
      }
    }
    for (const operation of operations) {
      const { kind, name, pieces, owner } = operation;
      if (kind === "read") writer.passOn(name);
      else if (kind === "alias")
        draft.aliases.set(name, { package: owner, text: pieces[0]![1], words: aliasWords(operation, inputs) });
    }
    for (const [name, text] of ephemerals.map(ephemeralVariable)) writer.set(name, literal(text, "wiz"));
    // A wiz inside the environment needs them, to find the same packages.
    for (const name of this.settings.variables) writer.passOn(name);
    writer.finish(occasion.loading ?? false);
  }

  /** rez-env goes on after bash has refused such a name. */
  private isPossible(operation: Operation): boolean {
    const { name, owner } = operation;
    if (!isWrite(operation) || isPlainName(name)) return true;
    this.session.reporter.warn(
      `skipped the variable "${name}" in ${owner.definition.source.file}: a shell cannot set it`,
    );
    return false;
  }

  private isLocal({ definition }: Package): boolean {
    return definition.source.registry === this.settings.localPath;
  }

  /** A kept plan would not say it again. */
  private say(text: string): void {
    this.session.inputs.unprovable ??= "a package's commands print";
    for (const line of text.split("\n")) this.session.reporter.note?.(printableLine(line));
  }

  private setVariables({ packages, folders, requests, implicit, ephemerals }: Resolve, writer: Writer): string[] {
    const ids = packages.map(({ definition }) => qualifiedName(definition.identifier, definition.version ?? ""));
    const local = ids.filter((_, at) => this.isLocal(packages[at]!));
    const used = {
      VERSION: this.settings.host.rez_version,
      // Unlike the time of day, it is the same for the same packages, and rez resolves to them as of it.
      TIMESTAMP: String(Math.max(0, ...packages.map((one) => releaseOf(one).timestamp ?? 0))),
      REQUESTED_TIMESTAMP: "0",
      REQUEST: requests.join(" "),
      IMPLICIT_PACKAGES: implicit.join(" "),
      RESOLVE: ids.join(" "),
      PACKAGES_PATH: [...this.repositories.keys()].reverse().join(":"),
      ...(local.length > 0 && { LOCAL_RESOLVE: local.join(" ") }),
      ...(ephemerals.length > 0 && { EPH_RESOLVE: ephemerals.join(" ") }),
    };
    const names: string[] = [];
    const set = (name: string, text: string, owner?: Package): void => {
      writer.set(name, literal(text, owner?.id ?? "wiz"), owner);
      names.push(name);
    };
    for (const [name, text] of Object.entries(used)) set(`REZ_USED_${name}`, text);
    packages.forEach((one, at) => setPackageVariables(one, folders[at]!, (name, text) => set(name, text, one)));
    return names;
  }

  /** One Python runs them all. It is not started if no package has any. */
  private runCommands(
    { packages, folders, ...texts }: Resolve,
    writer: Writer,
    preset: readonly string[],
  ): Operation[] {
    const steps = PHASES.flatMap((phase) =>
      packages.flatMap((one, at) => (releaseOf(one).phases?.includes(phase) ? [[at, phase] as const] : [])),
    );
    if (steps.length === 0) return [];
    const { inputs } = this.session;
    const { host, inherits, separators, optionvars } = this.settings;
    const jobs = packages.map((one, at) => this.jobFor(one, folders[at]!));
    const variables = Object.fromEntries(preset.map((name) => [name, textOf(writer.lookup(name)!)]));
    const question = {
      ask: "commands",
      system: host,
      ...texts,
      packages: jobs,
      steps,
      variables,
      parent: writer.parent(),
      inherits,
      separators,
      optionvars,
    };
    const answers = askPython<Recorded[]>(
      question,
      steps.map(([at]) => jobs[at]!.file),
      this.session,
    );
    const output = answers.map((answer) => answer.output).join("");
    if (output) this.say(output.replace(/\n$/, ""));
    return answers.flatMap((answer, step) => {
      const [at, phase] = steps[step]!;
      const owner = packages[at]!;
      for (const name in answer.reads.variables) writer.sourcesOf(name).forEach((source) => inputs.variable(source));
      if ("value" in answer) return answer.value.map(([kind, name, pieces = []]) => ({ kind, name, pieces, owner }));
      const { line, reason } = answer.failure;
      throw new FileError(
        jobs[at]!.file,
        line ?? undefined,
        `the ${phase} of ${owner.id} failed: ${reason}`,
        "Correct the package, or change the request.",
      );
    });
  }

  private jobFor(one: Package, folders: Folders): { readonly file: string } & Record<string, unknown> {
    const release = releaseOf(one);
    const { identifier: name, source, mayRun } = one.definition as RezScriptedDefinition;
    const isYaml = source.file.endsWith(".yaml");
    if (release.phases && !mayRun) throw notAllowed(source.file);
    if (isYaml) this.session.inputs.file(source.file);
    return {
      name,
      version: release.version,
      file: source.file,
      ...folders,
      index: one.variant ? Number(one.variant.identifier) : null,
      local: this.isLocal(one),
      combined: isCombined(release),
      // Another package may read its keys, and that must not run it.
      data: isYaml ? readYaml(source.file) : mayRun ? null : { ...release },
    };
  }
}
