import { homedir } from "node:os";
import { parentPort } from "node:worker_threads";
import { createBirpc } from "birpc";
import { Problem } from "../base/problem";
import { columnsOf, readRows } from "../cases/read-rows";
import { contendersOf } from "../jobs/contenders";
import { draftEvaluator } from "../jobs/draft-evaluator";
import { draftInto, readDrafts, saveDrafts, stockOf } from "../jobs/drafts";
import { exportPrompt } from "../jobs/export";
import { pickCases } from "../jobs/pick";
import { chat, rate, stageOf } from "../jobs/playground";
import { previewRequest } from "../jobs/preview";
import { layOut } from "../jobs/preview/layout";
import { providerContextOf, type Shell } from "../jobs/shell";
import { prepareRun, resumeRun, startRun } from "../jobs/start";
import { findTwin } from "../jobs/twin";
import { Cache } from "../models/cache";
import { modelsAt, testConnection, transcribeWith } from "../models/connection";
import type { Listing } from "../models/openai/list";
import { type Defaults, resolveAlone } from "../models/resolve";
import type { Served } from "../models/source";
import { reportFor } from "../reports";
import { exporterTo } from "../runs/export-variations";
import { readView } from "../runs/read-journal";
import { journalIn } from "../runs/store";
import { addingKept, amendFile, settingSchema } from "../suite/amend";
import { loadBare } from "../suite/bare";
import { formattersInDoubtOf } from "../suite/doubts";
import { completionsAt } from "../suite/language/complete";
import { diagnose } from "../suite/language/diagnose";
import { hoverAt } from "../suite/language/hover";
import { openSuite } from "../suite/open";
import { filesOf } from "../suite/places";
import { writeEmptyCases, writeSuite } from "../suite/write";
import { writeJudge } from "../suite/write-judge";
import { aim, keptBy, placeVerbatim } from "./inspect/target";
import { audit, reviewAt } from "./inspect/audit";
import { comparables } from "./inspect/comparables";
import { listPrompts } from "./inspect/list";
import { plan } from "./inspect/plan-apply";
import { skipProblem } from "./inspect/parsed-file";
import { basesOf, planAccept, showParts } from "./inspect/inline-review";
import { scan } from "./inspect/scan";
import { withSources } from "./inspect/suite";
import { listTests } from "./inspect/tests";
import { variables } from "./inspect/variables";
import type { Done, HostApi, Task, WorkerApi } from "./protocol";
import { relayedEditorModels, relayedFetch } from "./relay";

const stopping = new AbortController();

const api: WorkerApi = {
  run: (task, defaults) => done(() => run(task, defaults)),
  stop: (reason) => stopping.abort(reason),
  describeData: (file) =>
    done(async () => {
      const rows = await readRows(file);
      return { columns: columnsOf(rows), rows: rows.length };
    }),
  listModels: (endpoint, defaults) => done(() => listModels(endpoint, defaults)),
  testModel: (setting, defaults, folder = homedir()) =>
    done(() => testConnection(resolveAlone(setting, defaults, process, folder), providerContextOf(shellOf(defaults)))),
  cacheStatistics: async (stores, megabytes) => stores.map((store) => new Cache(store, megabytes).statistics()),
  async clearCaches(stores) {
    for (const store of stores) new Cache(store).clear();
  },
  draftEvaluator: (suite, defaults) => done(() => draftEvaluator(suite, {}, shellOf(defaults))),
  draftInto: (suite, wanted, defaults) => done(() => draftInto(suite, wanted, shellOf(defaults))),
  chat: (suite, sides, unsaved, defaults) => done(() => chat(suite, sides, unsaved, shellOf(defaults))),
  reviewAt: (open, pointer, defaults) => done(() => reviewAt(open, pointer, shellOf(defaults))),
  transcribe: (audio, name, defaults) =>
    done(() =>
      transcribeWith(resolveAlone({ name }, defaults, process, homedir()), audio, providerContextOf(shellOf(defaults))),
    ),
  findTwin: (suite, settings, defaults) => done(() => findTwin(suite, settings, shellOf(defaults))),
  pickCases: (...given) => done(() => pickCases(...given)),
  audit,
  stockOf: (suite) => done(() => stockOf(suite)),
  readDrafts: (suite) => done(() => readDrafts(suite)),
  saveDrafts: (...given) => done(() => saveDrafts(...given)),
  preview: ({ job, suite, options }, defaults) =>
    done(async () => (await prepareRun(job, suite, options, shellOf(defaults).platform)).preview),
  previewRequest: (suite, options, root, defaults) =>
    done(async () => {
      const preview = await previewRequest(suite, options, shellOf(defaults).platform);
      return { preview, pieces: layOut(preview, root) };
    }),
  exportPrompt: (folder, format, trusted) => done(() => exportPrompt(folder, format, undefined, trusted)),
  reportOf: (folder, file, against) =>
    done(async () =>
      reportFor(file, await readView(journalIn(folder)), against ? await readView(journalIn(against)) : undefined),
    ),
  stageOf: (suite, unsaved, defaults) => done(() => stageOf(suite, unsaved, shellOf(defaults).platform)),
  rivalsOf: (suite, trusted) => done(async () => contendersOf(await loadBare(suite, { trusted }))),
  rate: (...given) => done(() => rate(...given)),
  variables: (...given) => done(() => variables(...given)),
  exportVariations: (folder, file) => done(async () => exporterTo(file)(await readView(journalIn(folder)))),
  listTests: (...given) => done(() => listTests(...given)),
  comparables: (...given) => done(() => comparables(...given)),
  writeJudge: (...given) => done(() => writeJudge(...given)),
  placeVerbatim: (...given) => done(async () => placeVerbatim(...given)),
  listPrompts,
  scan,
  showParts,
  aim: (...given) => done(() => aim(...given)),
  keptBy: (...given) => done(() => keptBy(...given)),
  filesOf: (suite) => done(async () => filesOf(await openSuite(suite))),
  proposeSuite: (...given) => done(async () => (await import("../suite/call/propose")).proposeSuite(...given)),
  formattersInDoubt: async (suite, trusted) =>
    formattersInDoubtOf((await loadBare(suite, { trusted }).catch(skipProblem))?.parts ?? []),
  setTemplate: (suite, template) => done(() => amendFile(suite, { template })),

  writeSuite: (...given) => done(() => writeSuite(...given)),
  writeEmptyCases: (...given) => done(() => writeEmptyCases(...given)),
  addingKept: (...given) => done(async () => addingKept(...given)),
  settingSchema: (...given) => done(async () => settingSchema(...given)),
  plan: (...given) => done(() => plan(...given)),
  basesOf: (...given) => done(() => basesOf(...given)),
  planAccept: (...given) => done(() => planAccept(...given)),
  completionsAt: (suite, offset) => completionsAt(withSources(suite), offset),
  hoverAt: async (text, offset) => hoverAt(text, offset),
  diagnose: (suite) => diagnose(withSources(suite)),
};

const host = createBirpc<HostApi, WorkerApi>(api, {
  post: (message) => parentPort?.postMessage(message),
  on: (listener) => parentPort?.on("message", listener),
  eventNames: ["cancel", "cancelEditor", "downloading", "report", "opened"],
  timeout: -1,
});
const fetch = relayedFetch(host);
const editorModels = relayedEditorModels(host);

function shellOf(defaults: Defaults): Shell {
  return {
    platform: { defaults, fetch, env: process.env, signal: stopping.signal, editorModels, storedKey: host.storedKey },
    interaction: {
      allow: host.allow,
      confirm: host.confirm,
      goOn: host.goOn,
      approve: host.approve,
      allowDownload: host.allowDownload,
      onDownload: host.downloading,
      report: host.report,
      onEvent(event, folder) {
        if (event.type === "started") host.opened(folder);
      },
    },
  };
}

async function listModels(endpoint: Served, defaults: Defaults): Promise<Listing | undefined> {
  let declined = false;
  const storedKey = async (baseUrl: string, needed: boolean): Promise<string | undefined> => {
    const key = await host.storedKey(baseUrl, needed);
    declined = needed && key === undefined;
    return key;
  };
  return modelsAt(endpoint, { ...providerContextOf(shellOf(defaults)), storedKey }).catch((error: unknown) => {
    if (!declined) throw error;
    return undefined;
  });
}

async function run(task: Task, defaults: Defaults): Promise<string | undefined> {
  const shell = shellOf(defaults);
  const finished =
    task.kind === "start"
      ? await startRun(task.job, task.suite, task.options, shell)
      : await resumeRun(task.folder, shell);
  // The host reads how a run ended from its journal, which could not be told.
  if (finished?.saved === false) throw new Problem(finished.view.ended?.cause?.message ?? "");
  return finished?.folder;
}

async function done<T>(work: () => Promise<T>): Promise<Done<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    if (error instanceof Problem) return { problem: { reason: error.reason, location: error.location } };
    throw error;
  }
}

// A thread that ends while the embedded model computes takes its whole process with it. So a stray fault stops the run
// in good order, and the host ends the thread only after that.
process.on("uncaughtException", (error) => {
  console.error(error);
  stopping.abort();
});
