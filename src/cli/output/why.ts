import type { originsOf } from "../../core/explain/origins.ts";
import type { Scene } from "../../core/explain/scene.ts";
import { commonFolder } from "../../core/explain/sentences.ts";
import { why } from "../../core/explain/why.ts";
import type { Request } from "../../core/model/request.ts";
import { someOf } from "../../core/resolve/unmet.ts";
import { printableLine } from "../../support/text/printable.ts";
import { print, printJson, styled } from "./print.ts";
import { printTable } from "./table.ts";

export function printWhy(scene: Scene, query: Request, json: boolean): void {
  if (json) {
    const answers = why({ ...scene, folder: "" }, query).map((answer) => ({
      ...answer,
      package: answer.package ?? null,
      path: answer.path.map(({ kind, from, request, to }) => ({
        kind,
        from: from?.id ?? null,
        request: request.text,
        to: to.id,
        file: from?.definition.source.file ?? null,
      })),
    }));
    return printJson(answers);
  }
  const folder = commonFolder(
    scene.catalog,
    scene.catalog.registries.map((registry) => `${registry}/`),
  );
  const sections = why({ ...scene, folder }, query).flatMap((answer) => answer.sections);
  for (const { heading, lines } of sections) {
    print([styled("bold", printableLine(heading)), ...lines.map((line) => `  ${printableLine(line)}`)].join("\n"));
  }
  if (folder && sections.some(({ heading, lines }) => /\.json[ )]/.test(heading + lines.join()))) {
    print(styled("dim", `The files are in ${printableLine(folder.slice(0, -1))}.`));
  }
}

export async function printOrigins(name: string, origins: ReturnType<typeof originsOf>, json: boolean): Promise<void> {
  const { value = null, pieces, unsetBy, overridden } = origins;
  if (json) return printJson({ name, value, parts: pieces, unsetBy, overridden });
  const rows = pieces.map(({ text, from }) => [text, from.join(", ") || "unknown, or set after the launch"]);
  if (unsetBy !== undefined) print(printableLine(`${name} is not set: ${unsetBy} removes it.`));
  else await printTable([{ title: printableLine(name) }, { title: "From" }], rows);
  if (overridden.length > 0) print(printableLine(`Overridden: what ${someOf(overridden)} set.`));
}
