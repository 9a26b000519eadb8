import { count } from "../../../base/text/wording";
import { sentence } from "../../../jobs/report-blocks";
import type { JobSummary, RunOutcome } from "../../../jobs/summary";
import type { Ended, Started } from "../../../runs/events";
import { bestOf, errorCountOf, passed, planOf, type RunView } from "../../../runs/view";
import { describeRegressions, describeShift } from "../../../runs/view/regression-wording";
import { describeGain, scoreText } from "../../../runs/view/wording";
import { baselineJson, baselineOutcome } from "./baseline";
import { findingsJson, findingsTables, quotingAdvice } from "./findings";
import { stepsAfterSearch } from "./next-steps";
import { searchReport } from "./report";
import { casesToSettle } from "./settle";

export const optimizeSummary: JobSummary = {
  verbs: ["Optimize", "Optimizing"],
  phase: searchPhase,
  activity: searchActivity,
  nextSteps: stepsAfterSearch,
  outcome(started, ended) {
    const { advice, ...outcome } = verdictOutcome(started, ended);
    const quoting = ended.verdict === "worse" ? undefined : quotingAdvice(ended.quoted);
    const losses = describeRegressions(ended, (score) => scoreText(started, score));
    const effects = ended.verdict === "worse" && !ended.noWorse ? [] : [losses, describeShift(ended)];
    return { ...outcome, advice: [advice, ...effects, quoting].filter(Boolean).join(" ") || undefined };
  },
  json(view) {
    const { started, ended, contributions } = view;
    const best = bestOf(view);
    return {
      verdict: ended?.verdict ?? null,
      test: ended?.test ?? null,
      best: best?.texts ?? null,
      errors: errorCountOf(view),
      testErrors: ended?.errors,
      regressions: ended?.regressions ?? [],
      shift: ended?.shift,
      baseline: started.baseline && baselineJson(started.baseline, ended),
      retest: started.retest && { run: started.retest.run, look: started.retest.look },
      casesToProve: casesToSettle(view),
      parameters: best?.parameters,
      tokens: ended?.tokens,
      quoted: ended?.quoted,
      ...findingsJson(view),
      ...(contributions.length > 0 && { contributions: contributions.map(({ type, ...rest }) => rest) }),
    };
  },
  report: searchReport,
  terminal: (view) => [
    { kind: "diff", candidate: bestOf(view) },
    ...findingsTables(view).map((table) => ({ kind: "list" as const, ...table })),
  ],
  comparableResults: (view) =>
    [...(bestOf(view)?.results.values() ?? [])].filter((result) => view.cases.get(result.case)?.side === "test"),
};

export const retestSummary: JobSummary = { ...optimizeSummary, verbs: ["Retest", "Retesting"], onlyTests: true };

function searchPhase(view: RunView): string {
  if (view.waiting) return "Waiting for your approval";
  if (view.searched) return "Testing on held-out cases";
  if (view.bests.length === 0) return "Scoring your prompt";
  const pending = [...view.candidates.values()].filter(({ state }) => state === "running");
  const round = pending.at(-1)?.round;
  return round ? `Round ${round}: ${count(pending.length, "candidate")} being scored` : "Proposing candidates";
}

function searchActivity(view: RunView): string {
  const { models } = view.started;
  const plan = planOf(view);
  const results = [...(bestOf(view)?.results.values() ?? [])];
  if (view.waiting) return "A change is waiting for you, below.";
  if (view.searched) {
    const done = results.filter((result) => view.cases.get(result.case)?.side === "test").length;
    return `The search is over. The best prompt has run on ${done} of ${count(plan.cases.test, "case")} that it never saw.`;
  }
  if (view.bests.length === 0)
    return `Your prompt has run on ${results.length} of ${count(plan.cases.validation, "case")}, to find its failures.`;
  const tested = [...view.candidates.values()].findLast(
    ({ state, results }) => state === "running" && results.size > 0,
  );
  if (tested)
    return `Candidate ${tested.id} has run on ${count(tested.results.size, "case")}. ${sentence(tested.reason)}`;
  const failures = count(results.filter((result) => !passed(result)).length, "known failure");
  return `The best prompt so far has ${failures}. ${models.reflector ?? "The search"} is working on changes for them.`;
}

function verdictOutcome(started: Started, ended: Ended): RunOutcome {
  const { verdict, test, tokens } = ended;
  const text = (score: number): string => scoreText(started, score);
  const unseen =
    test &&
    `on ${count(test.cases, "case")}${test.groups ? ` in ${count(test.groups, "group")}` : ""} that the search never saw`;
  if (verdict === "unchanged") {
    const scores = test ? `, which scores ${text(test.before)} ${unseen}` : "";
    const none = tokens ? "No shorter text kept the score of" : "No candidate beat";
    return { title: "Unchanged", detail: `${none} your prompt${scores}` };
  }
  const shorter = tokens && `About ${tokens.before} → ${count(tokens.after, "token")}. `;
  if (!test) {
    return {
      title: "Unproven",
      detail: `${shorter ?? ""}A candidate scored ${tokens ? "as well" : "higher"} on the validation cases, and none were held out to confirm that`,
      advice: 'To prove a gain on unseen cases, give the suite "data", with "test" cases if you split it yourself.',
    };
  }
  const detail = `${shorter ?? ""}${text(test.before)} → ${text(test.after)} ${unseen} (${describeGain(started, test.interval)})`;
  if (started.baseline) return baselineOutcome(started, started.baseline, ended, detail);
  if (verdict === "better") return { title: "Better", detail };
  if (verdict === "worse") return { title: "Worse", detail, advice: "Keep your prompt." };
  if (tokens)
    return { title: "Shorter", detail, advice: "No loss was shown. The interval says how large one could still be." };
  return {
    title: "Unproven",
    detail,
    advice: "The difference may be chance.",
  };
}
