import { hostname } from "node:os";
import { Worker } from "bullmq";
import { withEither } from "../../base/signals";
import type { Answer } from "../../providers/answer";
import type { ChatRequest } from "../../providers/provider";
import { RunInterrupted } from "../../runs/interruption";
import { connect, PREFIX, queueName } from "./connect";
import { Exchange } from "./exchange";
import { type Link, LinkClosed } from "./link";
import {
  answerSchema,
  type ModelSlot,
  PROTOCOL,
  type QueueWorkerApi,
  type RunApi,
  rpcOver,
  settle,
  ticketSchema,
  unsettle,
  type Work,
  type WorkOf,
  workSchema,
} from "./protocol";
import { toWire } from "./requests";

/** What a worker does for one run. */
export interface WorkerSession {
  call(work: WorkOf<"call">, signal: AbortSignal): Promise<unknown>;
  score(work: WorkOf<"case">, ask: (slot: ModelSlot, request: ChatRequest) => Promise<Answer>): Promise<unknown>;
}

export interface ServeOptions {
  url: string;
  /** The suite's path in the repository. */
  suite: string;
  concurrency: number;
  /** Called when a run first needs this worker. `ended` aborts when the run has ended or cannot be reached. */
  begin(ended: AbortSignal, notify: (message: string) => void): Promise<WorkerSession>;
  onTaken(kind: Work["kind"]): void;
}

export interface QueueServer {
  /** Finishes the work in hand, and takes no more. */
  close(): Promise<void>;
}

const ignore = (): void => undefined;

/** A worker's side of the queue, for one suite. */
export async function serve(serving: ServeOptions): Promise<QueueServer> {
  const { url, suite, concurrency } = serving;
  const connection = await connect(url);
  const exchange = await Exchange.open(url);
  const runs = new Map<string, RunApi>();
  const inHand = new Set<Promise<unknown>>();
  let closing = false;

  async function take(data: unknown): Promise<void> {
    const { run: address, ticket } = ticketSchema.parse(data);
    // A run that was killed leaves its jobs behind. Skipping a job is safe, since a live run adds it again.
    if (closing || !(runs.has(address) || (await exchange.isListening(address)))) return;
    if (!runs.has(address)) {
      const link = exchange.linkTo(address);
      runs.set(address, joinRun(link, serving));
      link.closed.addEventListener("abort", () => runs.delete(address));
    }
    const taken = Promise.resolve(runs.get(address)?.take(ticket)).catch(ignore);
    inHand.add(taken);
    await taken;
    inHand.delete(taken);
  }

  const workers = (["call", "case"] as const).map((kind) =>
    new Worker(queueName(suite, kind), (job) => take(job.data), {
      connection,
      concurrency,
      prefix: PREFIX,
      runRetryDelay: 500,
    }).on("error", ignore),
  );
  await Promise.all(workers.map((worker) => worker.waitUntilReady()));
  const [calls, cases] = workers;
  return {
    async close() {
      // The cases in hand still need their calls made.
      await cases?.pause();
      await calls?.pause(true);
      closing = true;
      await Promise.all(inHand);
      await Promise.all(workers.map((worker) => worker.close(true)));
      exchange.close();
      connection.disconnect();
    },
  };
}

function joinRun(link: Link, { begin, onTaken }: ServeOptions): RunApi {
  const working = new Map<number, AbortController>();
  const performing = new Map<number, { perform: NonNullable<ChatRequest["perform"]>; cancel: AbortController }>();
  let performances = 0;
  let session: Promise<WorkerSession> | undefined;

  async function ask(ticket: number, slot: ModelSlot, request: ChatRequest): Promise<Answer> {
    const { perform } = request;
    const performed = perform && ++performances;
    if (perform) performing.set(performances, { perform, cancel: new AbortController() });
    try {
      return await unsettle(run.ask(ticket, { post: slot, question: toWire(request), performed }), answerSchema);
    } finally {
      performing.delete(performed ?? 0);
    }
  }

  const run: RunApi = rpcOver<RunApi, QueueWorkerApi>(link, {
    work: (ticket, protocol, given) =>
      settle(() =>
        withEither([link.closed], async (either) => {
          if (protocol !== PROTOCOL)
            throw new RunInterrupted(
              "provider",
              `The worker on ${hostname()} has another version of Burnish. Give both the same, then resume.`,
            );
          const work = workSchema.parse(given);
          working.set(ticket, either);
          onTaken(work.kind);
          session ??= begin(link.closed, (message) => Promise.resolve(run.notify(message)).catch(ignore));
          const ready = await session;
          return work.kind === "call"
            ? ready.call(work, either.signal)
            : ready.score(work, (slot, request) => ask(ticket, slot, request));
        }).finally(() => working.delete(ticket)),
      ),
    perform: (id) =>
      settle(async () => {
        const own = performing.get(id);
        if (!own) throw new LinkClosed();
        return own.perform(own.cancel.signal);
      }),
    cancel: (ticket) => working.get(ticket)?.abort(new LinkClosed()),
    cancelPerforming: (id) => performing.get(id)?.cancel.abort(new LinkClosed()),
  });
  return run;
}
