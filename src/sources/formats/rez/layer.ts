import type { Script } from "../../../core/environ/script.ts";
import type { Definition } from "../../../core/model/definition.ts";
import type { Layer, Stack } from "../../../core/model/layer.ts";
import type { RezScriptedDefinition } from "./commands/script.ts";
import { NAMESPACE, NAME_PREFIX } from "./language/request.ts";
import { isEphemeral } from "./language/requirement.ts";
import { toRezDefinition } from "./repository/definition.ts";
import type { Family } from "./repository/family.ts";
import type { Repository } from "./repository/repository.ts";
import type { Rule } from "./site/filter.ts";
import type { RezConvention } from "./solving/convention.ts";

const OWN_NAMESPACE = [NAMESPACE];

/** A repository as the catalog sees it. */
export class RezLayer implements Layer {
  readonly path: string;
  readonly scheme: RezConvention;
  private readonly stacks = new WeakMap<Family, Stack>();

  constructor(
    private readonly repository: Repository,
    readonly convention: RezConvention,
    private readonly script: Script,
    private readonly excludes: Rule | undefined,
  ) {
    this.path = repository.root;
    this.scheme = convention;
  }

  namespacesOf(identifier: string): readonly string[] {
    return isEphemeral(identifier) || this.repository.family(identifier) ? OWN_NAMESPACE : [];
  }

  stack(name: string): Stack | undefined {
    if (!name.startsWith(NAME_PREFIX)) return undefined;
    const identifier = name.slice(NAME_PREFIX.length);
    if (isEphemeral(identifier)) return { definitions: () => this.ephemeral(identifier) };
    const family = this.repository.family(identifier);
    let stack = family && this.stacks.get(family);
    if (family && !stack) this.stacks.set(family, (stack = this.toStack(family)));
    return stack;
  }

  names(): string[] {
    return this.repository.all().map(({ name }) => NAME_PREFIX + name);
  }

  namesMentioning(text: string): string[] {
    return this.repository
      .all()
      .flatMap(({ name, words }) => (words.haystack.includes(text) ? NAME_PREFIX + name : []));
  }

  autoUseNames(): string[] {
    return [];
  }

  aliases(): Map<string, string[]> {
    const definers = new Map<string, string[]>();
    for (const { name, words } of this.repository.all()) {
      for (const tool of words.tools) definers.set(tool, [...(definers.get(tool) ?? []), NAME_PREFIX + name]);
    }
    return definers;
  }

  private ephemeral(name: string): Definition[] {
    return Array.from(this.convention.versionsOfEphemeral(name), (version) =>
      toRezDefinition(name, { version, file: name, requires: [], variants: [] }, this.path),
    );
  }

  /** What rez's `package_filter` excludes is disabled. */
  private toStack(family: Family): Stack {
    const { name, versions, head } = family;
    const { excludes, script } = this;
    const excluded =
      excludes && versions.map((version, at) => excludes(name, version, () => family.release(at).timestamp));
    const decoded: (RezScriptedDefinition | undefined)[] = [];
    const definition = (at: number): Definition =>
      (decoded[at] ??= Object.assign(toRezDefinition(name, family.release(at), this.path), {
        script,
        mayRun: this.repository.mayRun,
        disabled: excluded?.[at] ?? false,
      }));
    const definitions = (): Definition[] => versions.map((_, at) => definition(at));
    return excluded?.includes(true) ? { definitions } : { definitions, ranked: { summary: head.summary, definition } };
  }
}
