import type { Definition, Variant } from "./definition.ts";
import type { Request } from "./request.ts";

/** One definition with one of its variants. */
export interface Package {
  /** `namespace::name[variant]==version`, less the parts that it lacks. */
  readonly id: string;
  readonly name: string;
  readonly definition: Definition;
  readonly variant: Variant | undefined;
  readonly requirements: readonly Request[];
  readonly constraints: readonly Request[];
  readonly conflicts: readonly Request[];
}

export function packageId(definition: Definition, variant?: Variant): string {
  const { name, version } = definition;
  return `${name}${variant ? `[${variant.identifier}]` : ""}${version === undefined ? "" : `==${version}`}`;
}

export function toPackage(definition: Definition, variant: Variant | undefined): Package {
  return {
    id: packageId(definition, variant),
    name: definition.name,
    definition,
    variant,
    requirements: variant ? definition.requirements.concat(variant.requirements) : definition.requirements,
    constraints: variant ? definition.constraints.concat(variant.constraints) : definition.constraints,
    conflicts: variant ? definition.conflicts.concat(variant.conflicts) : definition.conflicts,
  };
}

export function packagesOf(definition: Definition): Package[] {
  const { variants } = definition;
  return variants.length > 0 ? variants.map((v) => toPackage(definition, v)) : [toPackage(definition, undefined)];
}
