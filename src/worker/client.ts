import { Worker } from "node:worker_threads";
import { createBirpc } from "birpc";
import { messageOf, Problem } from "../base/problem";
import type { UserDefaults } from "../providers/settings/resolve";
import type { WorkerApi } from "./api";
import { serveRelay } from "./relay";
import type { HostHandlers, HostRpc, WorkerCall, WorkerRpc } from "./rpc";

/** The worker ended without an answer. A run that it had open can be resumed. */
export class WorkerDied extends Error {}

export interface WorkerSetup {
  /** The path of the worker's bundle. */
  script: string;
  /** Read at each call, since a worker may outlive a change of the user's settings. */
  defaults(): UserDefaults;
  /** A thread of `script` that was started ahead, and has had no call. */
  thread?: Worker;
}

export interface WorkerHandle {
  api: WorkerApi;
  /** The untyped call that `api` is built on. */
  send(call: Omit<WorkerCall, "defaults">): Promise<unknown>;
  thread: Worker;
  isAlive(): boolean;
  /** Stops the worker's run or task gracefully, so that the waiting call still settles. */
  stop(reason?: string): void;
  /** Terminates the thread. */
  end(): Promise<void>;
}

/** For the handlers that a caller leaves out: nothing is permitted or confirmed, and nothing is shown. */
const DEFAULT_HANDLERS: HostHandlers = {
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

/** Starts a worker thread for one piece of work, and ends the thread afterwards. */
export async function withWorker<T>(
  setup: WorkerSetup,
  handlers: Partial<HostHandlers>,
  work: (worker: WorkerHandle) => Promise<T>,
): Promise<T> {
  const worker = startWorker(setup, handlers);
  try {
    return await work(worker);
  } finally {
    await worker.end();
  }
}

/** A call rejects with the `Problem` that the worker threw, or with `WorkerDied` if the thread dies. */
export function startWorker(
  { script, defaults, thread = new Worker(script) }: WorkerSetup,
  handlers: Partial<HostHandlers>,
): WorkerHandle {
  const { cancelAll, ...relay } = serveRelay((input, init) => fetch(input, init));
  const rpc = createBirpc<WorkerRpc, HostRpc>(
    { ...relay, ...DEFAULT_HANDLERS, ...handlers },
    {
      post: (message) => thread.postMessage(message),
      on: (listener) => thread.on("message", listener),
      eventNames: ["stop"],
      timeout: -1,
    },
  );
  const died = (why: string): void => {
    if (!rpc.$closed) rpc.$close(new WorkerDied(`The background worker ended unexpectedly (${why}).`));
  };
  thread.on("error", (error) => died(messageOf(error))).on("exit", (code) => died(`exit code ${code}`));
  const send: WorkerHandle["send"] = async (call) => {
    const result = await rpc.call({ ...call, defaults: defaults() });
    if ("problem" in result) throw new Problem(result.problem.reason, result.problem.location);
    return result.value;
  };
  return {
    api: apiOver(send),
    send,
    thread,
    isAlive: () => !rpc.$closed,
    stop(reason) {
      if (!rpc.$closed) rpc.stop(reason);
    },
    async end() {
      cancelAll();
      await thread.terminate();
    },
  };
}

/** Turns `api.feature.method(...args)` into `send`. The host has the features' types but none of their code. */
export function apiOver(send: WorkerHandle["send"]): WorkerApi {
  const byName = (member: (name: string) => unknown): unknown =>
    new Proxy({}, { get: (_, name) => member(String(name)) });
  return byName((feature) =>
    byName(
      (method) =>
        (...args: unknown[]) =>
          send({ feature, method, args }),
    ),
  ) as WorkerApi;
}
