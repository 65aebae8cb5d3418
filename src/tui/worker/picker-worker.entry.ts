// The picker's second thread. It reads the registries and solves, so that neither holds up typing.
import { parentPort, workerData } from "node:worker_threads";
import { isProjectAllowed } from "../../operations/shell/trust/consent.ts";
import { Session } from "../../session/session.ts";
import { loadSettings } from "../../sources/settings/load.ts";
import { Inputs } from "../../support/files/inputs.ts";
import type { Reporter } from "../../support/reporter.ts";
import type { Answer, PendingQuestion, WorkerSetup } from "../state/protocol.ts";
import { Answerer } from "./answerer.ts";
import { initialSelection, packageEntries } from "./entries.ts";

const PROGRESS_MS = 100;

const port = parentPort!;
const { options, mode, requests, latest } = workerData as WorkerSetup;
const tell = (answer: Answer): void => port.postMessage(answer);

const warnings: string[] = [];
let progressDue = 0;
const reporter: Reporter = {
  warn: (message) => warnings.push(message),
  progress(label, done, total) {
    if (Date.now() < progressDue) return;
    progressDue = Date.now() + PROGRESS_MS;
    tell({ kind: "progress", text: `${done}/${total} ${label}` });
  },
};

const inputs = new Inputs();
// The command line has already shown what is wrong with the settings.
const settings = loadSettings(inputs, () => undefined);
const session = new Session(inputs, settings, options, reporter);
session.isAllowed = isProjectAllowed;
const catalog = await session.catalog();
const selection = initialSelection(catalog, requests);
const { registries } = catalog;
tell({ kind: "loaded", loaded: { entries: packageEntries(catalog), selection, registries, warnings } });

const { ignoreImplicit, explain } = options;
const answerer = new Answerer(catalog, { ignoreImplicit, explain }, session.startOptions(mode), latest, tell);
port.on("message", (asked: PendingQuestion) => answerer.answer(asked));
