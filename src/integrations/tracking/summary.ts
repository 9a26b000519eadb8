import { tokensOfAll } from "../../base/text/tokens";
import { htmlOf } from "../../reports/html";
import { reportOf } from "../../reports/run";
import { bestOf, errorCountOf, isSearch, type RunView, trendOf } from "../../runs/view";

/** A finished run as experiment trackers take it. */
export interface TrackedRun {
  name: string;
  params: Record<string, string>;
  metrics: Record<string, number>;
  /** The best validation score after each candidate. */
  curve: number[];
  files: Record<string, string>;
}

function known<T>(values: Record<string, T | null | undefined>): Record<string, T> {
  return Object.fromEntries(
    Object.entries(values).flatMap(([key, value]) => (value === null || value === undefined ? [] : [[key, value]])),
  );
}

export function summaryOf(view: RunView): TrackedRun {
  const { started, ended, usage, elapsedMs } = view;
  const { run, job, suite, models, strategy, replay } = started;
  const texts = bestOf(view)?.texts ?? {};
  const test = ended?.test;
  return {
    name: run,
    params: known({
      job,
      suite,
      strategy,
      model: models.task,
      reflector: models.reflector,
      judge: models.judge,
      verdict: ended?.verdict,
      replay,
    }),
    metrics: known({
      score: ended?.score,
      test_cases: test?.cases,
      test_before: test?.before,
      test_after: test?.after,
      gain_low: test?.interval[0],
      gain_high: test?.interval[1],
      prompt_tokens: tokensOfAll(texts),
      errors: errorCountOf(view),
      calls: usage.calls,
      input_tokens: usage.inputTokens,
      output_tokens: usage.outputTokens,
      usd: usage.usd,
      seconds: elapsedMs / 1000,
    }),
    curve: isSearch(started) ? trendOf(view).flatMap(({ score }) => score ?? []) : [],
    files: { "report.html": htmlOf(reportOf(view)), "prompt.json": JSON.stringify(texts, undefined, 2) },
  };
}
