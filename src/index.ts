// The library. Whatever it exports is promised for good.
export { WizError } from "./errors.ts";
export { currentContext, spawn } from "./library/context.ts";
export { exportDefinition, loadDefinition } from "./library/definitions.ts";
export { loadRegistries } from "./library/registries.ts";
export type * from "./library/types.ts";
export type { DefinitionData, SystemData, VariantData } from "./model/definition.ts";
export type { System } from "./model/system.ts";
