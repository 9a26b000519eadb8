import path from "node:path";
import { Outside } from "../checks/own/outside";
import { Evaluator } from "../evaluation/evaluator";
import type { Scoring } from "../evaluation/score-case";
import { Budget } from "../models/budget";
import { Cache } from "../models/cache";
import { Gate } from "../models/gate";
import { Halt } from "../models/halt";
import { SearchFailed } from "../optimizers/search";
import { Workshop } from "../programs/workshop";
import { textsOf } from "../prompts/part";
import type { Ended } from "../runs/events";
import type { Journal } from "../runs/journal";
import { rootOf, storeOf } from "../runs/store";
import type { Suite } from "../suite/load";
import { reachesOf } from "../suite/reaches";
import type { Job, Troupe } from "./job";
import { scoringOn } from "./queued";
import type { Shell } from "./shell";
import { User } from "./user";
import { scoredOver } from "./variations";

/** Takes a job from where its journal stands to an end, and records how it ended. */
export async function conduct(
  job: Job,
  suite: Suite,
  { models, rivals, steps, queue }: Troupe,
  journal: Journal,
  shell: Shell,
): Promise<void> {
  const { view, earlier, emit } = journal;
  const { concurrency, repeats, maxErrors } = suite.settings;
  const { signal } = shell.platform;
  const user = new User(journal, shell);
  const begun = performance.now() - view.elapsedMs;
  const budget = new Budget({
    cap: view.cap,
    paid: { calls: view.usage.calls, usd: view.usage.usd ?? 0 },
    lostUsd: view.unconfirmedUsd,
    elapsedMs: () => Math.round(performance.now() - begun - user.waitedMs()),
    onUnconfirmed: (usd) => emit({ type: "unconfirmed", usd }),
  });
  const { cacheMegabytes } = shell.platform.defaults;
  const cache = view.started.cache ? new Cache(storeOf(journal.folder), cacheMegabytes) : undefined;
  const gate = new Gate({ models, rivals: [...rivals, ...steps], cache, budget, concurrency, earlier, emit, signal });
  const diskFull = (): Halt => new Halt("disk", journal.failed.reason);
  if (journal.failed.aborted) gate.halt(diskFull());
  journal.failed.addEventListener("abort", () => gate.halt(diskFull()));
  const outside = new Outside(path.dirname(suite.file), shell.platform);
  const notify = (message: string): void => emit({ type: "notice", message });
  const workshop = new Workshop(shell.platform, notify);
  if (queue) {
    queue.notify = notify;
    queue.onPause = (model, message) => view.ended || emit({ type: "pause", model, message });
  }
  const over = scoredOver(suite);
  const by = suite.settings.robustness?.optimize;
  const scoring: Omit<Scoring, "task"> = {
    program: suite.program,
    checks: suite.checks,
    original: textsOf(suite.parts),
    embedder: gate.askerFor("embedder"),
    outside,
    means: {
      workshop,
      askUser: gate.askerFor("synthesizer"),
      askStep: (at) => gate.askerFor("task", rivals.length + at + 1),
    },
    judge: gate.askerFor("judge"),
    repeats,
    notify,
    // With none of the user's code in it, a case is little more than its calls, which go to workers anyway.
    elsewhere: queue && reachesOf(suite).length > 0 ? scoringOn(queue, suite, budget, signal) : undefined,
    variations: over &&
      by && {
        by,
        of: (texts, on) =>
          over.all.map(async (each) => {
            const varied = await over.of(each, on, texts, gate.askerFor("synthesizer"), notify);
            return varied && { name: each.name, on: varied };
          }),
      },
  };
  const evaluatorOn = (model: number): Evaluator =>
    new Evaluator(
      { ...scoring, task: gate.askerFor("task", model) },
      { concurrency, maxErrors, root: rootOf(journal.folder) },
      emit,
    );

  const ending = await job
    .perform({
      suite,
      models,
      plan: view.started.plan,
      journal,
      budget,
      gate,
      evaluator: evaluatorOn(0),
      evaluatorOn,
      user,
    })
    .catch(endingFor)
    .finally(() => Promise.all([outside.close(), workshop.close()]));
  const end = (how: Partial<Ended>): void =>
    emit({ type: "ended", status: "finished", ...how, usage: view.usage, elapsedMs: budget.elapsedMs() });
  end(ending);
  // A result that is not on disk could not be applied.
  if (!journal.saved && ending.cause?.by !== "disk") end(endingFor(diskFull()));

  const { tracking } = suite.settings;
  if (!tracking) return;
  const warn = (message: string): void => shell.interaction.report?.({ kind: "warning", message });
  await (await import("../tracking")).track(tracking, journal, shell.platform, warn);
}

function endingFor(error: unknown): Partial<Ended> {
  if (error instanceof Halt) return { status: "stopped", cause: { by: error.code, message: error.message } };
  if (error instanceof SearchFailed) return { status: "failed", cause: { by: "provider", message: error.message } };
  throw error;
}
