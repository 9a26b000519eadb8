import { parentPort } from "node:worker_threads";
import { createBirpc } from "birpc";
import { Problem } from "../base/problem";
import { columnsOf, readRows } from "../cases/read-rows";
import type { Surroundings } from "../jobs/job";
import { resumeRun, startRun } from "../jobs/start";
import type { Defaults } from "../models/resolve";
import { addingKept, settingSchema } from "../suite/amend";
import { completionsAt } from "../suite/language/complete";
import { diagnose } from "../suite/language/diagnose";
import { hoverAt } from "../suite/language/hover";
import { openSuite } from "../suite/open";
import { filesOf } from "../suite/places";
import { writeEmptyCases, writeSuite } from "../suite/write";
import { aim, keptBy } from "./inspect/aim";
import { listPrompts } from "./inspect/list";
import { plan } from "./inspect/plan";
import { basesOf, planAccept, showParts } from "./inspect/review";
import { scan } from "./inspect/scan";
import { withSources } from "./inspect/suite";
import type { Done, HostApi, Task, WorkerApi } from "./protocol";
import { relayedFetch } from "./relay";

const LISTING_TIMEOUT_MS = 10_000;
const stopping = new AbortController();

const api: WorkerApi = {
  run: (task, defaults) => done(() => run(task, defaults)),
  stop: () => stopping.abort(),
  describeData: (file) =>
    done(async () => {
      const rows = await readRows(file);
      return { columns: columnsOf(rows), rows: rows.length };
    }),
  async listModels(baseUrl, key) {
    const { listModels } = await import("../models/openai");
    return listModels({ baseUrl, key, fetch }, AbortSignal.timeout(LISTING_TIMEOUT_MS));
  },
  listPrompts,
  scan,
  showParts,
  aim: (...given) => done(() => aim(...given)),
  keptBy: (...given) => done(() => keptBy(...given)),
  filesOf: (suite) => done(async () => filesOf(await openSuite(suite))),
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
  eventNames: ["cancel", "downloading", "opened"],
  timeout: -1,
});
const fetch = relayedFetch(host);

async function run(task: Task, defaults: Defaults): Promise<string | undefined> {
  const surroundings: Surroundings = {
    defaults,
    fetch,
    env: process.env,
    signal: stopping.signal,
    confirm: host.confirm,
    goOn: host.goOn,
    approve: host.approve,
    storedKey: host.storedKey,
    allowDownload: host.allowDownload,
    onDownload: host.downloading,
    onEvent(event, folder) {
      if (event.type === "started") host.opened(folder);
    },
  };
  const finished =
    task.kind === "start"
      ? await startRun(task.job, task.suite, task.options, surroundings)
      : await resumeRun(task.folder, surroundings);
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
