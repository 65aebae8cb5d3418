// The library. Whatever it exports is promised for good.

export { WizError } from "./support/errors.ts";
export { currentContext, spawn } from "./library/context.ts";
export { exportDefinition, loadDefinition } from "./library/definitions.ts";
export { loadRegistries } from "./library/registries.ts";
export { contextFromLock, contextFromProject } from "./library/session.ts";
export type * from "./library/types.ts";
export type { SystemData, ValueData } from "./core/model/definition.ts";
export type { System } from "./core/model/system.ts";
