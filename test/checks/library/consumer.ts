// A program that knows wiz only as an installed package, and has no declarations but its own.
import * as wiz from "wiz-launcher";
import type { Context, DefinitionData, Exit, ValueData } from "wiz-launcher";

/** A declaration whose import is not found turns into `any`, which would pass every other check. */
type Known<T> = 0 extends 1 & T ? never : true;
type Resolved = Awaited<ReturnType<Awaited<ReturnType<typeof wiz.loadRegistries>>["resolve"]>>;
export const typed: [
  Known<Resolved["packages"][number]["data"]>,
  Known<ReturnType<typeof wiz.loadDefinition>>,
  Known<Parameters<typeof wiz.spawn>[0]>,
  Known<wiz.LoadOptions["system"]>,
  Known<wiz.WizError>,
] = [true, true, true, true, true];

const data: DefinitionData = {
  identifier: "greeter",
  requirements: ["maya::xmlf"],
  command: { greet: "echo $STUDIO" },
};
const file = wiz.exportDefinition(data, "registry");
export const text: string | undefined = wiz.loadDefinition(file).command?.greet;
const withForms: DefinitionData<ValueData> = { identifier: "forms", environ: { A: { literal: "$A" } }, unset: ["B"] };
wiz.exportDefinition(withForms, "registry");
const registries = await wiz.loadRegistries({ registries: ["registry"], examples: true });
const context: Context = await registries.resolveAlias("greet");
const exit: Exit = await (await wiz.spawn(context, ["greet", "$1 a"], { capture: true })).exit;
const failure = await registries.resolve(["absent"]).catch((error) => error instanceof wiz.WizError && error.code);

const got = [
  exit.stdout,
  wiz.loadDefinition(file).identifier,
  wiz.currentContext(context.environ)?.packages[0],
  failure,
];
const expected = ["example $1 a\n", "greeter", context.packages[0]?.id, "unknown-package"];
if (JSON.stringify(got) !== JSON.stringify(expected)) throw new Error(`got ${JSON.stringify(got)}`);
