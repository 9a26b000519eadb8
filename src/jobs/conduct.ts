import { Evaluator } from "../evaluation/evaluator";
import { Budget } from "../models/budget";
import { Cache } from "../models/cache";
import { Gate } from "../models/gate";
import { Halt } from "../models/halt";
import type { Model } from "../models/model";
import { SearchFailed } from "../optimizers/search";
import type { Ended } from "../runs/events";
import type { Journal } from "../runs/journal";
import { storeOf } from "../runs/store";
import type { Suite } from "../suite/load";
import type { Job, Models, Surroundings } from "./job";
import { User } from "./user";

/** Takes a job from where its journal stands to an end, and records how it ended. */
export async function conduct(
  job: Job,
  suite: Suite,
  models: Models<Model>,
  journal: Journal,
  surroundings: Surroundings,
): Promise<void> {
  const { view, earlier, emit } = journal;
  const { concurrency, repeats, maxErrors } = suite.settings;
  const { signal } = surroundings;
  const user = new User(journal, surroundings);
  const begun = performance.now() - view.elapsedMs;
  const budget = new Budget({
    cap: view.cap,
    paid: { calls: view.usage.calls, usd: view.usage.usd ?? 0 },
    lostUsd: view.unconfirmedUsd,
    elapsedMs: () => Math.round(performance.now() - begun - user.waitedMs()),
    onUnconfirmed: (usd) => emit({ type: "unconfirmed", usd }),
  });
  const { cacheMegabytes } = surroundings.defaults;
  const cache = view.started.cache ? new Cache(storeOf(journal.folder), cacheMegabytes) : undefined;
  const gate = new Gate({ models, cache, budget, concurrency, earlier, emit, signal });
  const diskFull = (): Halt => new Halt("disk", journal.failed.reason);
  if (journal.failed.aborted) gate.halt(diskFull());
  journal.failed.addEventListener("abort", () => gate.halt(diskFull()));
  const scoring = {
    program: suite.program,
    checks: suite.checks,
    task: gate.askerFor("task"),
    judge: gate.askerFor("judge"),
    repeats,
    notify: (message: string) => emit({ type: "notice", message }),
  };
  const evaluator = new Evaluator(scoring, { concurrency, maxErrors }, emit);

  const ending = await job
    .perform({ suite, models, plan: view.started.plan, journal, budget, gate, evaluator, user })
    .catch(endingFor);
  const end = (how: Partial<Ended>): void =>
    emit({ type: "ended", status: "finished", ...how, usage: view.usage, elapsedMs: budget.elapsedMs() });
  end(ending);
  // A result that is not on disk could not be applied.
  if (!journal.saved && ending.cause?.by !== "disk") end(endingFor(diskFull()));
}

function endingFor(error: unknown): Partial<Ended> {
  if (error instanceof Halt) return { status: "stopped", cause: { by: error.by, message: error.message } };
  if (error instanceof SearchFailed) return { status: "failed", cause: { by: "provider", message: error.message } };
  throw error;
}
