import { groupBy, sum } from "../../../base/lists";
import { count, dollars } from "../../../base/text/wording";
import { type CaseResult, type RunView, scoreSummaryOf, validationResults } from "../../../runs/view";
import { OBJECTIVES, objectiveValue } from "../../../runs/view/tradeoffs";
import { scoreText } from "../../../runs/view/wording";

/** One prompt on one model, in a comparison. */
export interface Cell {
  /** The id of the candidate that holds the cell's results. */
  id: number;
  prompt: string;
  model: string;
  cases: number;
  errors: number;
  score: number | null;
  /** The 95% interval of the score. */
  interval: [number, number] | null;
  /** The median latency. */
  ms: number | null;
  usdPerThousand: number | null;
  /** The score of all the cases that a dollar pays for, added up. */
  scorePerDollar: number | null;
}

/**
 * Two made-up scores at each end of the scale join the sample, so that a few equal scores do not look certain (Agresti
 * and Coull). A balanced score is the mean of its strata, which share the made-up scores.
 */
function intervalOf(results: readonly CaseResult[], unbounded: boolean): Cell["interval"] {
  const scored = results.filter(({ score }) => score !== null);
  if (scored.length < (unbounded ? 2 : 1)) return null;
  const strata = [...groupBy(scored, ({ stratum }) => stratum).values()].map((each) =>
    each.map(({ score }) => score ?? 0),
  );
  const atEachEnd = unbounded ? 0 : 2 / strata.length;
  const moments = strata.map((scores) => {
    const size = scores.length + 2 * atEachEnd;
    const mean = (sum(scores) + atEachEnd) / size;
    const squares = sum(scores.map((score) => (score - mean) ** 2)) + atEachEnd * (mean ** 2 + (1 - mean) ** 2);
    return { mean, variance: squares / size ** 2 };
  });
  const centre = sum(moments.map(({ mean }) => mean)) / strata.length;
  const margin = (1.96 * Math.sqrt(sum(moments.map(({ variance }) => variance)))) / strata.length;
  return unbounded ? [centre - margin, centre + margin] : [Math.max(0, centre - margin), Math.min(1, centre + margin)];
}

/** A row for each prompt, with a cell for each model. It holds what has been scored so far. */
export function gridOf(view: RunView): Cell[][] {
  const { compare, unbounded = false } = view.started;
  return (compare?.prompts ?? []).map(({ name: prompt }, row) =>
    (compare?.models ?? []).map((model, column, models) => {
      const id = row * models.length + column;
      const candidate = view.candidates.get(id);
      const { score, cases, errors } = scoreSummaryOf(view, candidate);
      const usd = candidate ? objectiveValue(view, candidate, "usd") : null;
      return {
        ...{ id, prompt, model, cases, errors, score },
        interval: intervalOf(candidate ? validationResults(view, candidate) : [], unbounded),
        ms: candidate ? objectiveValue(view, candidate, "ms") : null,
        usdPerThousand: usd === null ? null : usd * 1000,
        scorePerDollar: usd && score !== null ? score / usd : null,
      };
    }),
  );
}

export const CELL_FIGURES = ["score", "95% interval", "cases", "latency", "cost of 1,000", "score per dollar"] as const;

export function figuresOf({ started }: RunView, cell: Cell): Record<(typeof CELL_FIGURES)[number], string> {
  const { score, interval, cases, errors, ms, usdPerThousand, scorePerDollar } = cell;
  const total = started.plan.cases.validation;
  return {
    score: scoreText(started, score),
    "95% interval": interval?.map((end) => scoreText(started, end)).join(" to ") ?? "–",
    cases: `${cases < total ? `${cases} of ` : ""}${total}${errors > 0 ? `, ${count(errors, "error")}` : ""}`,
    latency: ms === null ? "–" : OBJECTIVES.ms.spell(ms),
    "cost of 1,000": usdPerThousand === null ? "–" : dollars(usdPerThousand),
    "score per dollar": scorePerDollar === null ? "–" : Number(scorePerDollar.toPrecision(3)).toLocaleString("en-US"),
  };
}

/** The figures as a table, whose first row is the heading. */
export function gridRows(view: RunView): string[][] {
  const rows = gridOf(view)
    .flat()
    .map((cell) => [cell.prompt, cell.model, ...CELL_FIGURES.map((name) => figuresOf(view, cell)[name])]);
  return [["prompt", "model", ...CELL_FIGURES], ...rows];
}
