// Builds the command line as several bundles, because loading code is much of a launch's time. wiz.cjs holds what every
// launch needs, rez.cjs that format, and rest.cjs all else. They share one copy of each module: src/cli/start.ts joins them.
import fs from "node:fs";
import { posix, relative } from "node:path";
import { build } from "esbuild";

/** With all that they import statically. */
const LAUNCH_ROOTS = [
  "src/cli/main.ts",
  "src/cli/commands/launch/use.ts",
  "src/cli/commands/launch/run.ts",
  "src/session/from-lock.ts",
  // Both of the other bundles need these.
  "src/session/consent.ts",
  "src/sources/formats/registry.ts",
  "src/support/files/listing.ts",
  "src/support/programs/run.ts",
];

/** The other bundles, each with the folder whose modules it takes. The first that fits counts. */
const LATE_BUNDLES = { rez: "src/sources/formats/rez/", rest: "src/" };

const bundleOf = (file) => Object.keys(LATE_BUNDLES).find((name) => file.startsWith(LATE_BUNDLES[name]));

/** `import("./x.ts")` or import(`./${x}.ts`), as a value and not as a type. */
const LATE_IMPORT = /(?<!typeof )\bimport\((["`])(\.[^"`]*)\1\)(?!\.[A-Z])/g;

const quoted = JSON.stringify;

/** Has the launch bundle ask start.ts for each module that it imports late, and notes those in `targets`. */
function importingLate(targets) {
  const onLoad = ({ path }) => {
    const folder = posix.dirname(relative(".", path));
    const contents = fs.readFileSync(path, "utf8").replace(LATE_IMPORT, (_, quote, written) => {
      const target = posix.join(folder, written);
      targets.add(target);
      return `importLate(${quote}${target}${quote})`;
    });
    return { contents, loader: "ts" };
  };
  return { name: "importing-late", setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, onLoad) };
}

/** Has the other bundles require these modules by their paths. */
function leavingOut(files) {
  const onResolve = ({ resolveDir, path }) => {
    const file = relative(".", posix.join(resolveDir, path));
    return files.includes(file) ? { path: file, external: true } : undefined;
  };
  return { name: "leaving-out", setup: (bundler) => bundler.onResolve({ filter: /^\./ }, onResolve) };
}

/** jsonc-parser's formatter fills tables as it loads, even where nothing uses it. */
const droppingFormatter = {
  name: "dropping-formatter",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/string-intern$/ }, ({ resolveDir }) => ({
      path: posix.join(resolveDir, "string-intern.js"),
      sideEffects: false,
    }));
  },
};

/** esbuild would define a getter for each of a built-in module's functions, anew in every file that imports it. */
export function withPlainBuiltIns(text) {
  return text.replace(/__toESM\((require\("node:\w+"\)), 1\)/g, "({ __proto__: $1, default: $1 })");
}

async function bundle(options, outfile, lines, plugin) {
  const { outputFiles, metafile } = await build({
    ...options,
    stdin: { contents: lines.join("\n"), resolveDir: "." },
    outfile,
    metafile: true,
    plugins: [plugin, droppingFormatter],
    supported: { "dynamic-import": false },
    // start.ts evaluates it, and calls the function.
    banner: { js: "(function (module, require, bundleFile, importLate) {" },
    footer: { js: "})" },
  });
  const text = withPlainBuiltIns(outputFiles[0].text);
  return { path: outfile, text, contents: Buffer.from(text), inputs: Object.keys(metafile.inputs) };
}

/** The names that each file exports, as values. */
async function exportsOf(files) {
  const { metafile } = await build({ entryPoints: files, outdir: "dist", format: "esm", write: false, metafile: true });
  return new Map(Object.values(metafile.outputs).map(({ entryPoint, exports }) => [entryPoint, exports]));
}

/** `sources` is every file in src. */
export async function commandLineBundles(options, sources) {
  const patterns = new Set();
  const roots = LAUNCH_ROOTS.map((file) => `import ${quoted(`./${file}`)};`);
  const { inputs } = await bundle(options, "dist/wiz.cjs", roots, importingLate(patterns));
  const launching = inputs.filter((file) => file.startsWith("src/"));
  const late = [...patterns].map((pattern) => new RegExp(`^${pattern.replace(/\$\{\w+\}/g, "[^/]+")}$`));
  const targets = sources.filter((file) => late.some((pattern) => pattern.test(file)));

  const others = targets.filter((file) => !launching.includes(file));
  const lateBundle = (name) => {
    const own = others.filter((file) => bundleOf(file) === name);
    const loaders = own.map((file) => `${quoted(file)}: () => import(${quoted(`./${file}`)})`);
    const lines = [`module.exports = { modules: { ${loaders.join(",\n")} } };`];
    return bundle(options, `dist/${name}.cjs`, lines, leavingOut(launching));
  };
  const [exported, ...rest] = await Promise.all([exportsOf(launching), ...Object.keys(LATE_BUNDLES).map(lateBundle)]);
  const bundled = rest.flatMap(({ inputs }) => inputs.filter((file) => file.startsWith("src/")));
  const twice = bundled.filter((file, i) => bundled.indexOf(file) !== i);
  if (twice.length > 0) throw new Error(`Two bundles would each have their own ${twice.join(", ")}. See LAUNCH_ROOTS.`);

  const mentioned = new Set(rest.flatMap(({ text }) => text.match(/\w+/g)));
  const imports = [];
  const shared = launching.map((file, i) => {
    const names = exported.get(file).filter((name) => targets.includes(file) || mentioned.has(name));
    imports.push(`import * as m${i} from ${quoted(`./${file}`)};`);
    return `case ${quoted(file)}: return { ${names.map((name) => `${name}: m${i}.${name}`).join(", ")} };`;
  });
  const lines = [
    `export { main } from "./${LAUNCH_ROOTS[0]}";`,
    ...imports,
    `export const lateBundles = ${quoted(LATE_BUNDLES)};`,
    `export function shared(file) { switch (file) { ${shared.join("\n")} } }`,
  ];
  return [await bundle(options, "dist/wiz.cjs", lines, importingLate(new Set())), ...rest];
}
