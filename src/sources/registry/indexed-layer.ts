import { toDefinition, type Definition } from "../../core/model/definition.ts";
import type { Headline, Layer, Stack } from "../../core/model/layer.ts";
import { splitName } from "../../core/model/request.ts";
import { WizError } from "../../support/errors.ts";
import { byCodePoint } from "../../support/text/order.ts";
import { bucketOf, type Body, type BucketEntry, type NameRecord } from "./index-format.ts";
import { DamagedIndex, type IndexReader } from "./index-reader.ts";
import type { Remark } from "./remarks.ts";

const MAX_RENEWALS = 5;

/** What has been decoded from one index. */
interface Decoded {
  readonly index: IndexReader;
  readonly buckets: (BucketEntry[] | undefined)[];
  names?: string[];
  haystacks?: string[];
  aliases?: Map<string, string[]>;
}

export function registryChanged(root: string): WizError {
  const hint = "Run the command again.";
  return new WizError(`${root} was changed while it was being read`, { code: "registry-changed", hint });
}

function entriesOf({ index, buckets }: Decoded, identifier: string): BucketEntry[] {
  const offsets = index.header.buckets;
  const position = bucketOf(identifier, offsets.length - 1);
  const bucket = (buckets[position] ??= index.between<BucketEntry[]>(offsets, position));
  return bucket.filter((entry) => entry[0] === identifier);
}

function recordOf(decoded: Decoded, name: string): NameRecord | undefined {
  const { namespace, identifier } = splitName(name);
  const entry = entriesOf(decoded, identifier).find((other) => other[1] === namespace);
  return entry && decoded.index.record([entry[2], entry[3]]);
}

function namesOf(decoded: Decoded): string[] {
  return (decoded.names ??= decoded.index.record<string[]>(decoded.index.header.names));
}

const byFile = (a: Definition, b: Definition): number => byCodePoint(a.source.file, b.source.file);

/** A registry, read through its index. Only what is asked for is decoded. */
export class IndexedLayer implements Layer {
  /** For the definitions that have been decoded, and have any. */
  readonly remarks = new Map<Definition, readonly Remark[]>();
  private readonly stacks = new Map<string, Stack | undefined>();
  private decoded: Decoded;

  constructor(
    readonly path: string,
    index: IndexReader,
    /** Gives an index to go on with when this one fails, or throws. */
    private readonly renew: (fault: DamagedIndex) => IndexReader,
  ) {
    this.decoded = { index, buckets: [] };
  }

  namespacesOf(identifier: string): string[] {
    return this.read((decoded) => entriesOf(decoded, identifier)).map((entry) => entry[1]);
  }

  stack(name: string): Stack | undefined {
    if (!this.stacks.has(name))
      this.stacks.set(
        name,
        this.read((decoded) => this.toStack(decoded, name)),
      );
    return this.stacks.get(name);
  }

  names(): string[] {
    return this.read(namesOf);
  }

  namesMentioning(text: string): string[] {
    return this.read((decoded) => {
      const haystacks = (decoded.haystacks ??= decoded.index.record<string[]>(decoded.index.header.haystacks));
      return namesOf(decoded).filter((_, position) => haystacks[position]!.includes(text));
    });
  }

  autoUseNames(): readonly string[] {
    return this.decoded.index.header.autoUse;
  }

  aliases(): Map<string, string[]> {
    return this.read(
      (decoded) =>
        (decoded.aliases ??= new Map(decoded.index.record<[string, string[]][]>(decoded.index.header.aliases))),
    );
  }

  bytes(): Buffer {
    return this.read(({ index }) => index.bytes());
  }

  /** The files of a name and their content, not decoded. */
  textOf(name: string): string {
    return this.read((decoded) => {
      const bodies = recordOf(decoded, name)?.bodies;
      return bodies ? decoded.index.text(bodies[0]!, bodies.at(-1)! - bodies[0]!) : "";
    });
  }

  headlines(): Map<string, Headline> {
    return this.read(
      ({ index }) => new Map(index.header.headlines && index.record<[string, Headline][]>(index.header.headlines)),
    );
  }

  private read<T>(action: (decoded: Decoded) => T): T {
    for (let renewals = 0; ; renewals++) {
      try {
        return action(this.decoded);
      } catch (error) {
        if (!(error instanceof DamagedIndex) || renewals === MAX_RENEWALS) throw error;
        this.decoded = { index: this.renew(error), buckets: [] };
      }
    }
  }

  private decode(index: IndexReader, bodies: readonly number[], position: number): Definition {
    const [path, data, remarks] = index.between<Body>(bodies, position);
    const definition = toDefinition(data, { registry: this.path, file: `${this.path}/${path}` });
    if (remarks) this.remarks.set(definition, remarks);
    return definition;
  }

  private toStack(origin: Decoded, name: string): Stack | undefined {
    const record = recordOf(origin, name);
    if (!record) return undefined;
    const { summary } = record;
    const positions = (): number[] => record.bodies.slice(1).map((_, position) => position);
    if (!summary) {
      const all = positions().map((position) => this.decode(origin.index, record.bodies, position));
      return { definitions: () => [...all].sort(byFile) };
    }
    const decode = (decoded: Decoded, position: number): Definition => {
      const now = decoded === origin ? record : recordOf(decoded, name);
      // The caller chose by the old summary, which must still be true of what it gets.
      if (now !== record && JSON.stringify(now?.summary) !== JSON.stringify(summary)) throw registryChanged(this.path);
      return this.decode(decoded.index, now!.bodies, position);
    };
    const known: Definition[] = [];
    const definition = (position: number): Definition =>
      (known[position] ??= this.read((decoded) => decode(decoded, position)));
    return { definitions: () => positions().map(definition).sort(byFile), ranked: { summary, definition } };
  }
}

type JoinedLayer = Layer & { readonly parts?: readonly Layer[] };

/** The indexes behind a layer. One of another format has none. */
export function indexesOf(layer: JoinedLayer): Buffer[] {
  return layer instanceof IndexedLayer ? [layer.bytes()] : (layer.parts?.flatMap(indexesOf) ?? []);
}

/** Two parts of one registry, as if its files had been read together. */
export function joinedLayer(a: Layer, b: Layer): JoinedLayer {
  const both = (pick: (layer: Layer) => readonly string[]): string[] => [...new Set([...pick(a), ...pick(b)])];
  return {
    path: a.path,
    parts: [a, b],
    namespacesOf: (identifier) => both((layer) => layer.namespacesOf(identifier)),
    stack(name) {
      const [first, second] = [a.stack(name), b.stack(name)];
      if (!first || !second) return first ?? second;
      return { definitions: () => [...first.definitions(), ...second.definitions()].sort(byFile) };
    },
    names: () => both((layer) => layer.names()),
    namesMentioning: (text) => both((layer) => layer.namesMentioning(text)),
    autoUseNames: () => both((layer) => layer.autoUseNames()),
    aliases() {
      const aliases = both((layer) => [...layer.aliases().keys()]);
      return new Map(aliases.map((alias) => [alias, both((layer) => layer.aliases().get(alias) ?? [])]));
    },
  };
}
