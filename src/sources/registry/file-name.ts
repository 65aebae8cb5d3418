import type { DefinitionData, SystemData } from "../../core/model/definition.ts";
import { quickHash } from "../../support/text/hash.ts";

/** Leaves room for a hash and the extension in the 255 bytes that a file's name may have. */
const MAX_STEM_BYTES = 200;

function hashOf(text: string): string {
  return quickHash(text).toString(16).padStart(8, "0");
}

/** The same for two systems that are only written differently, and empty for none. */
export function systemKey(system: SystemData | undefined): string {
  const parts = [system?.platform, system?.arch, system?.os?.replace(/\s/g, "")];
  return parts.some(Boolean) ? parts.join(" ") : "";
}

/** `namespace-name-version.json`, plus a hash where there is a system. Never a path or a hidden file, whatever the data. */
export function definitionFileName(data: DefinitionData): string {
  const whole = [data.namespace?.replaceAll("::", "-"), data.identifier, data.version].filter(Boolean).join("-");
  const characters = Array.from(whole.replace(/^\.|[/\\\p{Cc}]/gu, "_")).slice(0, MAX_STEM_BYTES);
  while (Buffer.byteLength(characters.join("")) > MAX_STEM_BYTES) characters.pop();
  const stem = characters.join("");
  const system = systemKey(data.system);
  const distinct = stem === whole ? system : whole + system;
  return `${stem}${distinct && `-${hashOf(distinct)}`}.json`;
}
