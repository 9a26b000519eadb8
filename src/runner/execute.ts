import { Evaluator } from "../engine/evaluation/evaluator";
import { Rulings } from "../engine/evaluation/rulings";
import type { Scoring } from "../engine/evaluation/score-case";
import { prefixMarker } from "../engine/evaluation/shared-prefix";
import type { Execution } from "../engine/execution/execution";
import { scoringContextOf } from "../engine/execution/scoring";
import { reportAgreement } from "../features/align/record-agreement";
import { variationScoring } from "../features/robustness/suite-variations";
import { remoteScoring } from "../integrations/redis/remote";
import type { JobDefinition, JobModels, RunContext } from "../jobs/job";
import { CapTooSmall, describeNeededCap } from "../jobs/needed-cap";
import { textsOf } from "../prompts/part";
import type { Cap, Ended } from "../runs/events";
import { RunHopeless, RunInterrupted } from "../runs/interruption";
import type { Journal } from "../runs/journal";
import { rootOf, storeOf } from "../runs/store";
import { permissionsOf } from "../suite/permissions";
import type { Suite } from "../suite/suite";
import { CostWatch } from "./cost-watch";
import { watchEmptyReplies } from "./empty-replies";
import { type ResolvedModels, variationsFor } from "./models";

export interface OpenRun extends Awaited<ReturnType<ResolvedModels["open"]>> {
  job: JobDefinition;
  suite: Suite;
  facts: JobModels;
  execution: Execution;
}

/** Takes a job from where its journal stands to an end, and records how it ended. */
export async function executeRun(
  { job, suite, facts, models, queue, execution }: OpenRun,
  journal: Journal,
): Promise<void> {
  const { view, emit } = journal;
  const { concurrency, repeats, maxErrors } = suite.settings;
  const { platform, interaction } = execution.shell;
  execution.recordIn(journal);
  const store = view.started.cache ? storeOf(journal.folder) : undefined;
  // A preset's cap is just what its work takes, so it would leave a stopped run no room to finish.
  const countsCutOff = typeof suite.settings.budget !== "string" && view.cap.calls !== undefined;
  const { gate, budget } = execution.openGate({ models, cap: view.cap, countsCutOff, concurrency, store });
  if (queue) {
    queue.notify = execution.notify;
    queue.onPause = (model, message) => view.ended || emit({ type: "pause", model, message });
  }
  const scoring: Scoring = {
    ...{ program: suite.program, checks: suite.checks, original: textsOf(suite.parts), repeats },
    ...scoringContextOf(execution, (name) => gate.askerFor(name)),
    rulings: suite.rulings && new Rulings(suite.rulings),
    markPrefix: prefixMarker(suite.program, suite.cases),
    // A case that runs none of the user's code is little more than its calls, and those go to workers anyway.
    scoreRemotely:
      queue && permissionsOf(suite).length > 0 ? remoteScoring(queue, suite, budget, platform.signal) : undefined,
    variations: variationScoring(suite, gate.askerFor("synthesizer"), execution.notify),
  };
  const evaluatorOn = (taskModel: number, version?: Suite): Evaluator =>
    new Evaluator(
      {
        ...scoring,
        ...(version && {
          program: version.program,
          original: textsOf(version.parts),
          markPrefix: prefixMarker(version.program, version.cases),
        }),
        task: gate.askerFor({ taskModel }),
      },
      { concurrency, maxErrors, root: rootOf(journal.folder) },
      emit,
    );

  const run: RunContext = {
    ...{ suite, models: facts, variations: variationsFor(job, suite) },
    ...{ journal, execution, budget, gate, evaluator: evaluatorOn(0), evaluatorOn },
    finalScores: (candidates, cases) => reportAgreement(suite, journal, candidates, cases),
  };
  const costs = new CostWatch(run);
  const noteEmptyReply = watchEmptyReplies(run);
  execution.onCall = (call) => {
    noteEmptyReply(call);
    costs.note(call);
  };

  const ending = await job
    .run(run)
    .catch((error: unknown) => endingFor(withNeededCap(error, costs, budget.reached)))
    .finally(() => execution.endUserCode());
  const end = (how: Partial<Ended>): void =>
    emit({ type: "ended", status: "finished", ...how, usage: view.usage, elapsedMs: budget.elapsedMs() });
  end({ ...ending, ...(ending.status === undefined && { rulings: scoring.rulings?.agreement }) });
  // A result that is not on disk could not be applied.
  if (!journal.saved && ending.cause?.by !== "disk") end(endingFor(journal.failed.reason));

  const { tracking } = suite.settings;
  if (!tracking) return;
  const warn = (message: string): void => interaction.report?.({ kind: "warning", message });
  await (await import("../integrations/tracking")).track(tracking, journal, platform, warn);
}

/** Adds a cap that would do to the budget's refusal of a call. */
function withNeededCap(error: unknown, costs: CostWatch, reached: keyof Cap | undefined): unknown {
  if (!(error instanceof RunInterrupted) || error.code !== "budget" || error instanceof CapTooSmall) return error;
  const needed = reached && costs.capToFinish(reached);
  return needed ? new CapTooSmall(`${error.reason} ${describeNeededCap(needed)}`, needed) : error;
}

function endingFor(error: unknown): Partial<Ended> {
  if (!(error instanceof RunInterrupted)) throw error;
  const cause = { by: error.code, message: error.message };
  if (error instanceof RunHopeless) return { status: "failed", cause };
  return { status: "stopped", cause, ...(error instanceof CapTooSmall && { neededCap: error.neededCap }) };
}
