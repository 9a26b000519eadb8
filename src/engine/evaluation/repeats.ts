import { mean, sum } from "../../base/lists";
import { passed } from "../../runs/view";
import type { Result } from "./result";

export interface Repeats {
  count: number;
  by: "mean" | "majority";
}

/**
 * One result for all the samples of a case. `majority` takes the score that most samples reach. The output and the
 * feedback come from one sample: the median, or for `mean` the worst, which has the most to teach.
 */
export function ofRepeats(samples: readonly Result[], by: Repeats["by"]): Result {
  const someScored = samples.some(({ score }) => score !== null);
  const counted = samples.map((each) =>
    someScored && each.atFault
      ? { ...each, score: 0, feedback: each.error ?? "", error: null, atFault: undefined }
      : each,
  );
  const scored = counted.filter(({ score }) => score !== null).sort((a, b) => (a.score ?? 0) - (b.score ?? 0));
  const shown = scored[by === "mean" ? 0 : (scored.length - 1) >> 1] ?? samples[0];
  if (!shown) throw new Error("A case was scored with no sample.");
  if (samples.length === 1) return shown;

  const meanOf = (pick: (sample: Result) => number | null | undefined): number | null =>
    mean(scored.flatMap((sample) => pick(sample) ?? []));
  const costs = {
    usd: sum(samples.map(({ usd }) => usd)),
    calls: sum(samples.map(({ calls }) => calls)),
    taskUsd: meanOf(({ taskUsd }) => taskUsd) ?? undefined,
    savedUsd: meanOf(({ savedUsd = 0 }) => savedUsd) || undefined,
    ms: meanOf(({ ms }) => ms) ?? undefined,
  };
  if (by === "majority") return { ...shown, ...costs };
  const checks = shown.checks.map((_, at) => meanOf((sample) => sample.checks[at]));
  const score = meanOf((sample) => sample.score);
  const pass = scored.every(passed);
  return { ...shown, ...costs, score, pass: score === null || pass === (score === 1) ? undefined : pass, checks };
}

/**
 * One result for a case and its variations. An error in any variation is the case's error, since leaving the variation
 * out would flatter the worst-case score.
 */
export function ofVariations(results: readonly Result[], by: "mean" | "worst"): Result {
  const all = ofRepeats(results, "mean");
  const failed = results.find(({ score }) => score === null);
  const [worst = all] = results.toSorted((a, b) => (a.score ?? 0) - (b.score ?? 0));
  return { ...(failed ?? (by === "worst" ? worst : all)), usd: all.usd, calls: all.calls };
}
