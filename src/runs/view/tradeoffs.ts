import { mean } from "../../base/lists";
import { tokensOfAll } from "../../base/text/tokens";
import { count, dollars } from "../../base/text/wording";
import { type CandidateView, type CaseResult, type RunView, scoreSummaryOf, validationResults } from "./index";

/** What a candidate's score is weighed against. Less is better. */
export type Objective = "tokens" | "usd" | "ms";

export const OBJECTIVES: Record<Objective, { name: string; spell(amount: number): string }> = {
  tokens: { name: "Prompt tokens", spell: (tokens) => `~${Math.round(tokens).toLocaleString("en-US")} tokens` },
  usd: { name: "Cost", spell: (usd) => `${dollars(usd * 1000)} per 1,000 calls` },
  ms: { name: "Latency", spell: (ms) => `${Math.round(ms).toLocaleString("en-US")} ms` },
};

/** `null` where the amount is not known, such as the cost of a model with no price. */
export function objectiveValue(view: RunView, candidate: CandidateView, objective: Objective): number | null {
  if (objective === "tokens") return tokensOfAll(candidate.texts);
  if (candidate.totals) return candidate.totals[objective];
  const answers = validationResults(view, candidate);
  const known = (pick: (result: CaseResult) => number | undefined): number[] =>
    answers.flatMap((each) => pick(each) ?? []);
  if (objective === "usd")
    return mean(known(({ taskUsd, savedUsd = 0 }) => (taskUsd === undefined ? undefined : taskUsd + savedUsd)));
  // The median, since a few calls wait in a queue or read a new prefix.
  const times = known(({ ms }) => ms).sort((a, b) => a - b);
  return times[times.length >> 1] ?? null;
}

export interface Tradeoff {
  id: number;
  score: number;
  amount: number;
  /** Whether the candidate is on the Pareto front: no other is as good on both score and amount, and better on one. */
  onFront: boolean;
}

/** The candidates that were scored on every validation case, lowest amount first. */
export function tradeoffsOf(view: RunView, objective: Objective): Tradeoff[] {
  const points = [...view.candidates.values()].flatMap((candidate) => {
    if (candidate.state !== "pooled") return [];
    const [{ score }, amount] = [scoreSummaryOf(view, candidate), objectiveValue(view, candidate, objective)];
    return score === null || amount === null ? [] : [{ id: candidate.id, score, amount }];
  });
  return points
    .sort((a, b) => a.amount - b.amount || b.score - a.score)
    .map((point) => {
      const beaten = points.some(
        ({ score, amount }) =>
          score >= point.score && amount <= point.amount && (score > point.score || amount < point.amount),
      );
      return { ...point, onFront: !beaten };
    });
}

/** What a candidate costs on every later call, against the original. */
export function describeLength(view: RunView, candidate: CandidateView): string {
  const original = view.candidates.get(0) ?? candidate;
  const [before, after] = [tokensOfAll(original.texts), tokensOfAll(candidate.texts)];
  const change =
    after === before
      ? "as long as yours"
      : `${Math.abs(after - before).toLocaleString("en-US")} ${after > before ? "more" : "fewer"} than your ${before.toLocaleString("en-US")}`;
  const [was, is] = [original, candidate].map((each) => objectiveValue(view, each, "usd"));
  const cost = was && is ? ` 1,000 calls cost ${dollars(1000 * is)}, against ${dollars(1000 * was)}.` : "";
  return `About ${count(after, "token")}, ${change}.${cost}`;
}
