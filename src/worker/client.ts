import { Worker } from "node:worker_threads";
import { type BirpcReturn, createBirpc } from "birpc";
import { messageOf, Problem } from "../base/problem";
import type { Done, HostApi, ShellApi, WorkerApi } from "./protocol";
import { serveRelay } from "./relay";

/** The worker ended without an answer. A run that it had open can be resumed. */
export class WorkerDied extends Error {}

export interface WorkerHandle {
  api: BirpcReturn<WorkerApi, HostApi>;
  thread: Worker;
  end(): Promise<void>;
}

/** Starts a worker thread for one piece of work, and ends it afterwards. */
export async function withWorker<T>(
  script: string,
  shell: Partial<ShellApi>,
  work: (worker: WorkerHandle) => Promise<T>,
): Promise<T> {
  const worker = startWorker(script, shell);
  try {
    return await work(worker);
  } finally {
    await worker.end();
  }
}

/** If the thread dies, every waiting call rejects. */
export function startWorker(script: string, shell: Partial<ShellApi>): WorkerHandle {
  const thread = new Worker(script);
  const { cancelAll, ...relay } = serveRelay((input, init) => fetch(input, init));
  const unanswered: ShellApi = {
    allow: async () => false,
    askEditor: async () => ({ fault: "fatal", message: "VS Code's models cannot be reached from here." }),
    cancelEditor: () => undefined,
    confirm: async () => false,
    goOn: async () => true,
    approve: async () => null,
    storedKey: async () => undefined,
    allowDownload: async () => false,
    downloading: () => undefined,
    report: () => undefined,
    opened: () => undefined,
  };
  const api = createBirpc<WorkerApi, HostApi>(
    { ...relay, ...unanswered, ...shell },
    {
      post: (message) => thread.postMessage(message),
      on: (listener) => thread.on("message", listener),
      eventNames: ["stop"],
      timeout: -1,
    },
  );
  const died = (why: string): void => {
    if (!api.$closed) api.$close(new WorkerDied(`The background worker ended unexpectedly (${why}).`));
  };
  thread.on("error", (error) => died(messageOf(error))).on("exit", (code) => died(`exit code ${code}`));
  const end = async (): Promise<void> => {
    cancelAll();
    await thread.terminate();
  };
  return { api, thread, end };
}

export function resultOf<T>(done: Done<T>): T {
  if ("problem" in done) throw new Problem(done.problem.reason, done.problem.location);
  return done.value;
}
