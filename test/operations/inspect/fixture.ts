import { expect } from "@jest/globals";
import { Sandbox, type RunOptions } from "../../harness/sandbox.ts";

/** Two layers, `site` and `show`, with versions, variants, namespaces, systems and rival aliases. */
export function layeredSandbox() {
  const box = new Sandbox();
  const layers = {
    site: [
      { identifier: "nuke", version: "14.0", description: "Compositor", command: { nuke: "Nuke14", old: "Nuke14" } },
      { identifier: "nuke", version: "15.1", description: "Compositor", command: { nuke: "Nuke15" } },
      { identifier: "nuke", version: "16.0b1", description: "Compositor", command: { nuke: "Nuke16" } },
      {
        identifier: "denoise",
        namespace: "nuke",
        version: "2",
        variants: [{ identifier: "15" }, { identifier: "14" }],
      },
      { identifier: "colour", version: "1", description: "Site colours" },
      { identifier: "finder", version: "1", system: { platform: "windows" }, command: { explore: "explorer" } },
      { identifier: "retired", version: "1", disabled: true },
      { identifier: "player", namespace: "review", command: { play: "review-player" } },
    ],
    show: [
      { identifier: "colour", version: "1", description: "Show colours for Nuke" },
      { identifier: "mpv", command: { play: "mpv" } },
      { identifier: "vlc", command: { play: "vlc" } },
    ],
  };
  for (const [layer, definitions] of Object.entries(layers)) {
    definitions.forEach((data, position) => box.write(`${layer}/${position}.json`, data));
  }
  box.env.WIZ_REGISTRY_PATH = `${box.path("site")}:${box.path("show")}`;
  return box;
}

/** What a command that must succeed prints with --json. */
export function json(box: Sandbox, args: readonly string[], options?: RunOptions) {
  const { status, stdout, stderr } = box.wiz([...args, "--json"], options);
  expect({ status, stderr: status === 0 ? "" : stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout);
}

export function ids(rows: readonly { id: string }[]) {
  return rows.map(({ id }) => id);
}
