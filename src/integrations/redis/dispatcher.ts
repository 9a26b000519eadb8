import { Queue } from "bullmq";
import type * as z from "zod";
import { withEither } from "../../base/signals";
import type { Answer } from "../../providers/answer";
import type { Reply } from "../../providers/provider";
import { replySchema } from "../../runs/events";
import { shownAddress } from "./address";
import { PREFIX, queueName } from "./connect";
import { Exchange } from "./exchange";
import { type Link, LinkClosed } from "./link";
import {
  type GateRequest,
  gateRequestSchema,
  PROTOCOL,
  type QueueWorkerApi,
  type RunApi,
  rpcOver,
  type Settled,
  settle,
  type Ticket,
  unsettle,
  type Work,
} from "./protocol";

/** Answers what a case asks while a worker runs it. */
export type GateHandler = (
  asking: GateRequest,
  perform: ((signal: AbortSignal) => Promise<Reply>) | undefined,
) => Promise<Answer>;

interface Open {
  work: Work;
  gateHandler: GateHandler | undefined;
  end(outcome: Settled): void;
  /** The id of the ticket's BullMQ job, and how many sweeps that job has waited. */
  job: string;
  sweeps: number;
  takenBy?: QueueWorkerApi;
}

const SWEEP_MS = 1000;
const IDLE_SWEEPS = 3;
const ignore = (): void => undefined;

/**
 * A run's side of the queue. It alone knows what is open and who has it, and gives each ticket to one worker, so a job
 * that Redis loses is added again, and one that it delivers twice is done once.
 */
export class Dispatcher {
  /** Is told what the work waits for and why. The message is `null` when the work goes on. */
  onPause: (waitingFor: string, message: string | null) => void = ignore;
  notify: (message: string) => void = ignore;

  private readonly open = new Map<number, Open>();
  private readonly queues: Record<Work["kind"], Queue<Ticket>>;
  private readonly timer = setInterval(() => this.sweep().catch(ignore), SWEEP_MS);
  private readonly pauses = new Set<string>();
  private tickets = 0;
  private jobs = 0;
  private idleSweeps = 0;

  private constructor(
    private readonly exchange: Exchange,
    private readonly url: string,
    private readonly suite: string,
  ) {
    const queueOf = (kind: Work["kind"]): Queue<Ticket> =>
      new Queue<Ticket>(queueName(suite, kind), {
        connection: exchange.redis,
        prefix: PREFIX,
        defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
        streams: { events: { maxLen: 100 } },
      }).on("error", ignore);
    this.queues = { call: queueOf("call"), case: queueOf("case") };
  }

  /** `suite` is the suite's path in the repository, which names its queues. */
  static async open(url: string, suite: string): Promise<Dispatcher> {
    const dispatcher: Dispatcher = new Dispatcher(
      await Exchange.open(url, (link) => dispatcher.meet(link)),
      url,
      suite,
    );
    await Promise.all(Object.values(dispatcher.queues).map((queue) => queue.waitUntilReady()));
    return dispatcher;
  }

  /** Rejects with what the work threw, with `LinkClosed` if its worker was lost, or with the reason of `signal`. */
  async send<T>(work: Work, schema: z.ZodType<T>, signal: AbortSignal, gateHandler?: GateHandler): Promise<T> {
    const ticket = ++this.tickets;
    const outcome = withEither(
      [signal],
      (either) =>
        new Promise<Settled>((end) => {
          const open: Open = { work, gateHandler, end, job: "", sweeps: 0 };
          this.open.set(ticket, open);
          this.enqueue(ticket, open);
          either.signal.addEventListener("abort", () => {
            if (open.takenBy) Promise.resolve(open.takenBy.cancel(ticket)).catch(ignore);
            else this.queues[work.kind].remove(open.job).catch(ignore);
            end({ type: "gone" });
          });
        }),
    ).finally(() => this.open.delete(ticket));
    return unsettle(outcome, schema).catch((error: unknown) => Promise.reject(signal.aborted ? signal.reason : error));
  }

  close(): void {
    clearInterval(this.timer);
    this.exchange.close();
  }

  private enqueue(ticket: number, open: Open): void {
    const { address } = this.exchange;
    open.job = `${address.slice(-12)}-${++this.jobs}`;
    open.sweeps = 0;
    // If this fails, a later sweep adds the job again.
    this.queues[open.work.kind].add(open.work.kind, { run: address, ticket }, { jobId: open.job }).catch(ignore);
  }

  private meet(link: Link): void {
    const perform = (id: number) => (signal: AbortSignal) => {
      signal.addEventListener("abort", () => Promise.resolve(worker.cancelPerforming(id)).catch(ignore));
      return unsettle(worker.perform(id), replySchema);
    };
    const worker: QueueWorkerApi = rpcOver<QueueWorkerApi, RunApi>(link, {
      take: async (ticket) => {
        const open = this.open.get(ticket);
        if (!open || open.takenBy) return;
        open.takenBy = worker;
        this.idleSweeps = 0;
        for (const waitingFor of [...this.pauses]) this.pause(waitingFor, null);
        open.end(await worker.work(ticket, PROTOCOL, open.work).catch((): Settled => ({ type: "gone" })));
      },
      ask: (ticket, given) =>
        settle(async () => {
          const { gateHandler, takenBy } = this.open.get(ticket) ?? {};
          if (!gateHandler || takenBy !== worker) throw new LinkClosed();
          const asking = gateRequestSchema.parse(given);
          return gateHandler(asking, asking.performed === undefined ? undefined : perform(asking.performed));
        }),
      notify: (message) => this.notify(String(message)),
    });
  }

  private async sweep(): Promise<void> {
    const { online } = this.exchange;
    const where = shownAddress(this.url);
    this.pause("Redis", online ? null : `The queue at ${where} cannot be reached. The run goes on when it is back.`);
    if (!online) return;
    const waiting = [...this.open].filter(([, { takenBy }]) => !takenBy);
    this.idleSweeps = waiting.length > 0 && waiting.length === this.open.size ? this.idleSweeps + 1 : 0;
    if (this.idleSweeps >= IDLE_SWEEPS)
      this.pause(
        "a worker",
        `No worker is free for ${this.suite} at ${where}. Run "burnish worker" in a checkout that has it.`,
      );

    const late = waiting.filter(([, open]) => ++open.sweeps > 1);
    if (late.length === 0) return;
    const stored = new Set(
      (await Promise.all(Object.values(this.queues).map((queue) => queue.getRanges(["waiting"], 0, -1)))).flat(),
    );
    for (const [ticket, open] of late)
      if (this.open.has(ticket) && !open.takenBy && !stored.has(open.job)) this.enqueue(ticket, open);
  }

  private pause(waitingFor: string, message: string | null): void {
    if (this.pauses.has(waitingFor) === (message !== null)) return;
    if (message === null) this.pauses.delete(waitingFor);
    else this.pauses.add(waitingFor);
    this.onPause(waitingFor, message);
  }
}
