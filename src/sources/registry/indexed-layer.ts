import { toDefinition, type Definition } from "../../core/model/definition.ts";
import type { Layer, Stack } from "../../core/model/layer.ts";
import { splitName } from "../../core/model/request.ts";
import { byCodePoint } from "../../support/text/order.ts";
import { bucketOf, type Body, type BucketEntry, type NameRecord } from "./index-format.ts";
import type { IndexReader } from "./index-reader.ts";

/** A registry, read through its index. Only what is asked for is decoded. */
export class IndexedLayer implements Layer {
  private readonly buckets: (BucketEntry[] | undefined)[] = [];
  private readonly stacks = new Map<string, Stack | undefined>();
  private allNames: string[] | undefined;
  private haystacks: string[] | undefined;
  private allAliases: Map<string, string[]> | undefined;

  constructor(
    readonly path: string,
    private readonly index: IndexReader,
  ) {}

  namespacesOf(identifier: string): string[] {
    return this.entries(identifier).map((entry) => entry[1]);
  }

  stack(name: string): Stack | undefined {
    if (!this.stacks.has(name)) {
      const { namespace, identifier } = splitName(name);
      const entry = this.entries(identifier).find((other) => other[1] === namespace);
      this.stacks.set(name, entry && this.toStack(this.index.record([entry[2], entry[3]])));
    }
    return this.stacks.get(name);
  }

  names(): string[] {
    return (this.allNames ??= this.index.record<string[]>(this.index.header.names));
  }

  namesMentioning(text: string): string[] {
    const haystacks = (this.haystacks ??= this.index.record<string[]>(this.index.header.haystacks));
    return this.names().filter((_, position) => haystacks[position]!.includes(text));
  }

  autoUseNames(): readonly string[] {
    return this.index.header.autoUse;
  }

  aliases(): Map<string, string[]> {
    return (this.allAliases ??= new Map(this.index.record<[string, string[]][]>(this.index.header.aliases)));
  }

  private entries(identifier: string): BucketEntry[] {
    const offsets = this.index.header.buckets;
    const position = bucketOf(identifier, offsets.length - 1);
    const bucket = (this.buckets[position] ??= this.index.between<BucketEntry[]>(offsets, position));
    return bucket.filter((entry) => entry[0] === identifier);
  }

  private toStack({ summary, bodies }: NameRecord): Stack {
    const decoded = new Map<number, Definition>();
    const definition = (position: number): Definition => {
      let found = decoded.get(position);
      if (!found) {
        const body = this.index.between<Body>(bodies, position);
        found = toDefinition(body[1], { registry: this.path, file: `${this.path}/${body[0]}` });
        decoded.set(position, found);
      }
      return found;
    };
    const definitions = (): Definition[] =>
      bodies
        .slice(1)
        .map((_, position) => definition(position))
        .sort((a, b) => byCodePoint(a.source.file, b.source.file));
    return summary ? { definitions, ranked: { summary, definition } } : { definitions };
  }
}
