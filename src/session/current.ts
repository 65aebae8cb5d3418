import { decodeContext, type ContextRecord } from "../core/environ/context-variable.ts";
import { recordedScene, type Scene } from "../core/explain/scene.ts";
import { splitFormat } from "../sources/settings/registry-path.ts";
import { WizError } from "../support/errors.ts";
import { Session } from "./session.ts";

/** What WIZ_CONTEXT says. Undefined outside an environment. */
export function currentRecord({ inputs }: Session): ContextRecord | undefined {
  const text = inputs.variable("WIZ_CONTEXT");
  if (!text) return undefined;
  const record = decodeContext(text);
  if (record) return record;
  const hint = 'Start the environment again with "wiz use", or unset WIZ_CONTEXT.';
  throw new WizError("WIZ_CONTEXT is damaged, so the current environment is unknown", { code: "no-context", hint });
}

/** Reads the registries that the environment was made from, whichever ones the settings name now. */
export async function currentScene(session: Session, record: ContextRecord): Promise<Scene> {
  const { inputs, settings, reporter } = session;
  // A record does not say which registries hold another tool's manifests, but the options and settings may.
  const named = [
    ...(session.options.registries ?? settings.paths("registry.paths") ?? []),
    ...(session.options.addRegistries ?? []),
  ];
  const foreign = named.map(splitFormat).filter(({ format }) => format !== undefined);
  const ofRez = inputs.variable("REZ_USED_PACKAGES_PATH")?.split(":") ?? [];
  const registries = record.registries.map((path) => {
    const format = foreign.find((other) =>
      [inputs.absolute(other.path), inputs.asTaken(inputs.absolute(other.path))].includes(path),
    )?.format;
    return format ? `${format}:${path}` : ofRez.includes(path) ? `rez:${path}` : path;
  });
  const options = {
    ...session.options,
    registries,
    addRegistries: [],
    noCwd: true,
    noLocal: true,
    examples: false,
    rez: false,
  };
  const quiet = { warn: (message: string) => reporter.info?.(message), progress: reporter.progress?.bind(reporter) };
  const recorded = new Session(inputs, settings, options, quiet);
  recorded.isAllowed = async () => (await session.isAllowed?.(session)) ?? false;
  return recordedScene(await recorded.catalog(), record);
}
