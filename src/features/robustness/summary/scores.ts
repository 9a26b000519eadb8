import { groupBy, mean } from "../../../base/lists";
import type { CandidateView, RunView } from "../../../runs/view";
import { scoreText } from "../../../runs/view/wording";

/** How a prompt did under one kind of variation. Each figure is `null` while no case of the kind has a score. */
export interface KindScore {
  kind: string;
  /** The mean, over cases, of each case's mean score on its variations. */
  mean: number | null;
  /** The mean, over cases, of each case's lowest score. */
  worst: number | null;
  /** The score of the same cases with nothing varied. */
  base: number | null;
  /** The lowest and the highest score of a variation. */
  spread: [number, number] | null;
  cases: number;
  variations: { id: number; name: string; cases: number; score: number | null }[];
}

function scoredIn({ results }: CandidateView): { case: number; score: number }[] {
  return [...results.values()].flatMap(({ case: on, score }) => (score === null ? [] : { case: on, score }));
}

export function robustnessOf({ candidates }: RunView): KindScore[] {
  const varied = [...candidates.values()].filter(({ id }) => id !== 0);
  return [...groupBy(varied, ({ move }) => move)].map(([kind, own]) => {
    const byCase = [...groupBy(own.flatMap(scoredIn), (result) => result.case)].sort(([a], [b]) => a - b);
    const perCase = byCase.map(([, results]) => results.map(({ score }) => score));
    const variations = own.map((candidate) => {
      const scores = scoredIn(candidate).map(({ score }) => score);
      return { id: candidate.id, name: candidate.reason, cases: scores.length, score: mean(scores) };
    });
    const scores = variations.flatMap(({ score }) => score ?? []);
    return {
      kind,
      mean: mean(perCase.flatMap((each) => mean(each) ?? [])),
      worst: mean(perCase.map((each) => Math.min(...each))),
      base: mean(byCase.flatMap(([id]) => candidates.get(0)?.results.get(id)?.score ?? [])),
      spread: scores.length > 0 ? [Math.min(...scores), Math.max(...scores)] : null,
      cases: byCase.length,
      variations,
    };
  });
}

/** The figures as a table, whose first row is the heading. */
export function robustnessRows(view: RunView): string[][] {
  const text = (score: number | null): string => scoreText(view.started, score);
  return [
    ["kind", "cases", "unvaried", "mean", "worst case", "spread"],
    ...robustnessOf(view).map(({ kind, cases, base, mean, worst, spread }) => [
      ...[kind, String(cases), text(base), text(mean), text(worst)],
      spread?.map(text).join(" to ") ?? "–",
    ]),
  ];
}
