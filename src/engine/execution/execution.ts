import { ScriptRunner } from "../../checks/custom/script-runner";
import { ResourceScope } from "../../programs/resource-scope";
import { closeModels, type Model, type OpenModelOptions, openModel } from "../../providers/models/model";
import type { Permission } from "../../providers/permission";
import type { Provider } from "../../providers/provider";
import type { ModelSpec } from "../../providers/settings/resolve";
import type { Cap, Emit, EventOf, Usage } from "../../runs/events";
import { interruptionFor, type UntilStopped } from "../../runs/interruption";
import type { Journal } from "../../runs/journal";
import { NO_USAGE, unconfirmedCallsOf, withCall } from "../../runs/view/spend";
import { Gate } from "../gate";
import { Budget } from "../gate/budget";
import { Cache } from "../gate/cache";
import type { ModelSet } from "../gate/model-set";
import { providerContextOf, type Shell } from "./shell";
import { type InTurn, timeSlices } from "./time-slices";

export interface GateOptions {
  models: ModelSet<Model>;
  cap: Cap;
  /** Whether calls that a kill or Stop cut off count against the cap in calls. */
  countsCutOff?: boolean;
  concurrency: number;
  /** The store whose cache answers repeated calls. Without a store, every call goes out. */
  store: string | undefined;
}

/**
 * The scope of one run, task or queue worker's session. It opens the models, builds the gate and the budget, runs the
 * user's code, and releases all of that at the end. Events go to a journal, once there is one, and else to the shell.
 */
export class Execution {
  /** Runs the user's own checks. */
  readonly scripts: ScriptRunner;
  /** Holds what programs start, such as servers and scratch folders. */
  readonly resources: ResourceScope;
  /** What a task has spent so far. A run's usage is in its journal. */
  usage: Usage = NO_USAGE;

  /** Is told of each answered call of a run, once the journal has it. */
  onCall: ((call: EventOf<"call">) => void) | undefined;

  private budget: Budget | undefined;
  private journal: Journal | undefined;
  private readonly providers = new Map<string, Provider>();
  private readonly opened: Promise<Model>[] = [];
  private readonly closers: (() => void)[] = [];
  private waitedMs = 0;
  private waitingSince: number | undefined;

  /** The user's scripts run in `folder`. */
  constructor(
    readonly shell: Shell,
    folder: string,
  ) {
    this.scripts = new ScriptRunner(folder, shell.platform, this.untilStopped);
    this.resources = new ResourceScope(shell.platform, this.notify, this.untilStopped);
  }

  readonly inTurn: InTurn = timeSlices(() => this.throwIfStopped());

  private readonly untilStopped: UntilStopped = (work) => {
    const { signal } = this.shell.platform;
    this.throwIfStopped();
    return this.budget ? this.budget.inTime(signal, work) : work(signal);
  };

  private throwIfStopped(): void {
    const { signal } = this.shell.platform;
    if (signal.aborted) throw interruptionFor(signal);
    if (this.budget && this.budget.timeLeftMs() <= 0) throw this.budget.outOfTime();
  }

  readonly emit: Emit = (event) => {
    if (this.journal) this.journal.emit(event);
    else if (event.type === "call") this.usage = withCall(this.usage, event);
    else if ((event.type === "notice" || event.type === "pause") && event.message)
      this.shell.interaction.report?.({ kind: "step", message: event.message });
    if (event.type === "call") this.onCall?.(event);
  };

  readonly notify = (message: string): void => this.emit({ type: "notice", message });

  /** Makes this a run: events go to the journal, and the gate goes on from what the journal already holds. */
  recordIn(journal: Journal): void {
    this.journal = journal;
  }

  async isAllowed(permissions: Permission[]): Promise<boolean> {
    return (await this.shell.interaction.allow?.(permissions)) !== false;
  }

  /** Finds the model's key or file, which may ask the user. It makes no call. */
  openModel(
    spec: ModelSpec,
    { capUsd, remote }: Partial<Pick<OpenModelOptions, "capUsd" | "remote">> = {},
  ): Promise<Model> {
    const { providers, notify } = this;
    const model = openModel(spec, { context: providerContextOf(this.shell), providers, notify, capUsd, remote });
    this.opened.push(model);
    return model;
  }

  /** The budget's clock starts here. */
  openGate({ models, cap, countsCutOff, concurrency, store }: GateOptions): { gate: Gate; budget: Budget } {
    const { journal, emit } = this;
    const { signal, defaults } = this.shell.platform;
    const { usage = NO_USAGE, unconfirmedUsd = 0, elapsedMs = 0 } = journal?.view ?? {};
    const begun = performance.now() - elapsedMs;
    const budget = new Budget({
      cap,
      paid: { calls: usage.calls, usd: usage.usd ?? 0 },
      lostUsd: unconfirmedUsd,
      elapsedMs: () => Math.round((this.waitingSince ?? performance.now()) - begun - this.waitedMs),
      onUnconfirmed: (usd) => emit({ type: "unconfirmed", usd }),
      cutOffCalls: countsCutOff && journal ? unconfirmedCallsOf(journal.view) : 0,
      onSent: countsCutOff ? (calls) => emit({ type: "sent", calls }) : undefined,
    });
    this.budget = budget;
    const cache = store === undefined ? undefined : new Cache(store, defaults.cacheMegabytes);
    const gate = new Gate({ models, cache, budget, concurrency, earlier: journal?.earlier ?? [], emit, signal });
    if (journal?.failed.aborted) gate.interrupt(journal.failed.reason);
    journal?.failed.addEventListener("abort", () => gate.interrupt(journal.failed.reason));
    return { gate, budget };
  }

  /** Waits for the user's answer, with the budget's clock paused. Stop ends the wait. */
  async waitForUser<T>(answer: T): Promise<Awaited<T>> {
    const { signal } = this.shell.platform;
    if (signal.aborted) throw interruptionFor(signal);
    const done = new AbortController();
    const stop = new Promise<never>((_, reject) =>
      signal.addEventListener("abort", () => reject(interruptionFor(signal)), { signal: done.signal }),
    );
    const since = performance.now();
    this.waitingSince = since;
    try {
      return await Promise.race([answer, stop]);
    } finally {
      done.abort();
      this.waitedMs += performance.now() - since;
      this.waitingSince = undefined;
    }
  }

  /** Registers something to release after the models. */
  onClose(close: () => void): void {
    this.closers.push(close);
  }

  /** Ends every process of the user's code that is still running. */
  async endUserCode(): Promise<void> {
    this.scripts.close();
    await this.resources.close();
  }

  async close(): Promise<void> {
    await this.endUserCode();
    const opened = await Promise.allSettled(this.opened.splice(0));
    await closeModels(opened.flatMap((each) => (each.status === "fulfilled" ? each.value : [])));
    for (const close of this.closers.splice(0)) close();
  }
}

export async function withExecution<T>(
  shell: Shell,
  folder: string,
  work: (execution: Execution) => Promise<T>,
): Promise<T> {
  const execution = new Execution(shell, folder);
  try {
    return await work(execution);
  } finally {
    await execution.close();
  }
}
