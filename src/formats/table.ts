import type { Format } from "./format.ts";
import { homelinux } from "./homelinux/format.ts";
import { vcpkg } from "./vcpkg/format.ts";

/** The first that finds or recognises a file has it. */
export const FORMATS: readonly Format[] = [vcpkg, homelinux];
