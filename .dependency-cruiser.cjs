// The direction of imports in src. docs/architecture.md has the picture.
const { readdirSync } = require("node:fs");

/** Highest first. A folder imports only from the rows below its own. */
const ROWS = [["cli"], ["tui", "library"], ["operations"], ["session"], ["sources"], ["core"], ["support"]];

/** The same inside a folder. "." stands for its loose files. */
const INNER_ROWS = {
  cli: [["."], ["commands"], ["parse"], ["output"]],
  tui: [["."], ["view", "worker"], ["state"]],
  operations: [
    ["authoring", "check", "doctor", "inspect", "locking", "registries"],
    ["shell"],
    ["launch"],
    ["recipes"],
  ],
  sources: [["formats"], ["lock", "registry"], ["settings"]],
  core: [["explain"], ["environ", "resolve"], ["model"]],
  support: [["cache", "programs"], ["files"], ["text"], ["."]],
};

function oneWay(parent, rows) {
  const path = (name) => (name === "." ? `^${parent}/[^/]+$` : `^${parent}/${name}/`);
  const entries = readdirSync(`${__dirname}/${parent}`, { withFileTypes: true });
  const unplaced = entries.find((entry) => entry.isDirectory() && !rows.flat().includes(entry.name));
  if (unplaced) throw new Error(`Give ${parent}/${unplaced.name} a row in .dependency-cruiser.cjs.`);
  return rows.flatMap((row, depth) =>
    row.map((name) => ({
      name: `${parent}/${name} imports only from below`,
      severity: "error",
      from: { path: path(name) },
      to: {
        path: rows
          .slice(0, depth + 1)
          .flat()
          .map(path),
        pathNot: path(name),
      },
    })),
  );
}

module.exports = {
  forbidden: [
    ...oneWay("src", ROWS),
    ...Object.entries(INNER_ROWS).flatMap(([folder, rows]) => oneWay(`src/${folder}`, rows)),
    {
      name: "core does no I/O",
      severity: "error",
      from: { path: "^src/core/" },
      to: { path: ["^(fs|os|child_process)$", "^src/support/(cache|files|programs)/"] },
    },
  ],
  options: { doNotFollow: { path: "node_modules" }, tsPreCompilationDeps: true },
};
