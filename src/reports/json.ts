import { agreementOf } from "../features/align/agreement";
import { summaryFor } from "../features/summaries";
import type { EventOf } from "../runs/events";
import type { RunSummary } from "../runs/history";
import { bestOf, type RunView, rolesOf, scoreSummaryOf } from "../runs/view";
import { breakdownOf } from "../runs/view/breakdown";
import { unconfirmedCallsOf } from "../runs/view/spend";
import { type Objective, objectiveValue, tradeoffsOf } from "../runs/view/tradeoffs";
import { nextStepsOf } from "./status";

/** The `--json` shapes. Scripts rely on them: add keys, and never rename or remove one. */

export function runJson(view: RunView): object {
  const { started, ended, usage } = view;
  const breakdown = breakdownOf(view, bestOf(view));
  const nextSteps = nextStepsOf(view).map(({ cause, fix }) => ({ cause, fix }));
  return {
    run: started.run,
    status: ended?.status ?? "stopped",
    ...summaryFor(started.job).json(view),
    ...(nextSteps.length > 0 && { nextSteps }),
    ...(view.notices.length > 0 && { notices: view.notices }),
    ...(view.agreement && { agreement: agreementJson(view.agreement) }),
    ...(breakdown.length > 0 && { breakdown }),
    modelWritten: ended?.modelWritten,
    labels: ended?.labels,
    rulings: ended?.rulings,
    ...(view.planned && { estimate: { ...view.planned.plan.estimate, reason: view.planned.reason } }),
    usage,
    roles: rolesOf(view),
    ...(unconfirmedCallsOf(view) > 0 && { unconfirmedCalls: unconfirmedCallsOf(view) }),
    ...(view.unconfirmedUsd > 0 && { unconfirmedUsd: view.unconfirmedUsd }),
    ...(ended?.cause && { cause: ended.cause.message }),
    neededCap: ended?.neededCap,
    ...(started.replay && { replay: true }),
  };
}

function agreementJson({ labels, judges, metrics }: EventOf<"agreement">): object {
  return { labels, judges: judges.map((judge) => ({ ...judge, ...agreementOf(judge.confusion) })), metrics };
}

export function summaryJson({ started, ended, live }: RunSummary): object {
  return {
    run: started.run,
    job: started.job,
    suite: started.suite,
    started: started.at,
    status: ended?.status ?? (live ? "running" : "stopped"),
    verdict: ended?.verdict ?? null,
    test: ended?.test ?? null,
    score: ended?.score ?? null,
    errors: ended?.errors?.after,
    usage: ended?.usage ?? null,
    replay: started.replay !== undefined,
  };
}

export interface CandidateJson extends Record<Objective, number | null> {
  id: number;
  parent: number | null;
  move: string;
  reason: string;
  /** `null` unless it was scored on every validation case. */
  score: number | null;
  /** The validation cases that the score leaves out. */
  errors: number;
  /** The objectives for which the candidate is on the Pareto front. */
  fronts: Objective[];
  best: boolean;
}

export function candidatesJson(view: RunView): CandidateJson[] {
  const fronts = (["tokens", "usd", "ms"] as const).map((objective) => ({
    objective,
    points: tradeoffsOf(view, objective),
  }));
  return [...view.candidates.values()].map((candidate) => {
    const { id, parent, move, reason, state } = candidate;
    return {
      ...{ id, parent, move, reason },
      score: state === "pooled" ? scoreSummaryOf(view, candidate).score : null,
      errors: scoreSummaryOf(view, candidate).errors,
      tokens: objectiveValue(view, candidate, "tokens"),
      usd: objectiveValue(view, candidate, "usd"),
      ms: objectiveValue(view, candidate, "ms"),
      fronts: fronts.flatMap(({ objective, points }) =>
        points.some((each) => each.id === id && each.onFront) ? objective : [],
      ),
      best: candidate === bestOf(view),
    };
  });
}
