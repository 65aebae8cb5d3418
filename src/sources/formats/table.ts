import type { Format } from "./format.ts";
import { homelinux } from "./homelinux/format.ts";
import { ppym } from "./ppym/format.ts";
import { projectDeps } from "./project-deps/format.ts";
import { vcpkg } from "./vcpkg/format.ts";

/** The first that finds or recognises a file has it. */
export const FORMATS: readonly Format[] = [vcpkg, homelinux, projectDeps, ppym];
