import { provenBy } from "../base/statistics";
import { count } from "../base/text/wording";
import { summaryFor } from "../features/summaries";
import type { RunOutcome } from "../jobs/summary";
import { isEvaluator } from "../providers/evaluator/name";
import type { Ended, Started, Verdict } from "../runs/events";
import { isSearch, type RunView } from "../runs/view";
import type { NextStep } from "../runs/view/causes";
import { describeErrors } from "../runs/view/regression-wording";
import { scoreText } from "../runs/view/wording";

/** Where a run stands, in the same words in the panel, the history and the terminal. */

const RESUMABLE = "What was paid for is saved, and the run can be resumed.";

export function outcomeOf(run: { started: Started; ended?: Ended }): RunOutcome {
  const outcome = plainOutcomeOf(run);
  const { modelWritten: written, labels, rulings } = run.ended ?? {};
  const which = written && (written.cases === written.of ? "the cases" : `${written.cases} of the ${written.of} cases`);
  const errors = run.ended && describeErrors(run.ended, isSearch(run.started));
  const sentences = [
    outcome.detail,
    ...(run.started.balanced && run.ended?.status === "finished" ? ["Every label counts the same"] : []),
    ...(errors ? [errors] : []),
    ...(which ? [`A model wrote ${which}, so real inputs may score differently`] : []),
    ...(labels ? [describeLabels(labels)] : []),
    ...(rulings ? [`The judge agrees with ${rulings.agreed} of your ${count(rulings.of, "ruling")}`] : []),
  ];
  return { ...outcome, detail: sentences.join(". ") };
}

function describeLabels({ checked, of }: NonNullable<Ended["labels"]>): string {
  if (checked === of) return `A person checked all ${count(of, "label")}`;
  return `A model gave the labels, and a person checked ${checked === 0 ? "none" : checked} of these ${of}`;
}

function plainOutcomeOf({ started, ended }: { started: Started; ended?: Ended }): RunOutcome {
  if (!ended) return { title: "Interrupted", detail: "The run was cut off.", advice: RESUMABLE };
  const detail = ended.cause?.message ?? "";
  if (ended.status === "stopped") return { title: "Stopped", detail, advice: RESUMABLE };
  if (ended.status === "failed") return { title: "Failed", detail };
  return summaryFor(started.job).outcome(started, ended);
}

/** A search's verdict, or that of an evaluation which is proven to differ from the one before it. */
export function verdictOf(ended: Ended | undefined): Verdict | undefined {
  const since = ended?.since && provenBy(ended.since.interval);
  if (ended?.noWorse) return "better";
  return ended?.verdict ?? (since === "unproven" ? undefined : since);
}

const MOST_STEPS = 2;

/** The likeliest causes of a poor result, each with what to do about it. */
export function nextStepsOf(view: RunView): NextStep[] {
  const steps = view.ended?.status === "finished" ? summaryFor(view.started.job).nextSteps?.(view) : undefined;
  return steps?.slice(0, MOST_STEPS) ?? [];
}

export function phaseOf(view: RunView): string {
  if (view.pauses.size > 0) return `Paused, waiting for ${[...view.pauses.keys()].join(" and ")}`;
  return summaryFor(view.started.job).phase(view);
}

export function describeCases({ job, models, plan }: Pick<Started, "job" | "models" | "plan">): string {
  const { cases } = plan;
  if (summaryFor(job).onlyTests) return count(cases.test, "held-out test case");
  if (isEvaluator(models.task) && cases.validation === 1 && cases.test === 0) return "The text is scored as a whole";
  if (!isSearch({ plan })) return count(cases.validation, "case");
  return `${cases.train} training, ${cases.validation} validation and ${count(cases.test, "held-out test case")}`;
}

/** A run's result in a few words, for a list. */
export function shortStatusOf(started: Started, ended: Ended | undefined, live: boolean): string {
  const title = !ended && live ? "Running" : outcomeOf({ started, ended }).title;
  const { test, score, verdict } = ended ?? {};
  const figure = test
    ? [test.before, ...(verdict === "unchanged" ? [] : [test.after])]
    : typeof score === "number"
      ? [score]
      : [];
  return [
    title,
    figure.map((each) => scoreText(started, each)).join(" → "),
    ended?.errors?.after ? `(${count(ended.errors.after, "error")})` : "",
    ended?.regressions?.length ? `(${count(ended.regressions.length, "regression")})` : "",
    ended?.modelWritten ? "(model-written cases)" : "",
    started.replay ? "(replay)" : "",
  ]
    .filter((piece) => piece !== "")
    .join(" ");
}
