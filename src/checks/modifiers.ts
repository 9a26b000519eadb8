import type { CheckKind } from "./check";

/** A mean of weights such as 0.1 and 0.2 can fall short of its threshold by a rounding error. */
const ROUNDING = 1e-9;

export function reaches(score: number, threshold: number): boolean {
  return score >= threshold - ROUNDING;
}

/** A threshold turns a graded score into a pass or a fail. */
export function withThreshold(kind: CheckKind): CheckKind {
  if (kind.readsThreshold) return kind;
  return {
    ...kind,
    async grade(output, value, context) {
      const grade = await kind.grade(output, value, context);
      const { threshold } = context;
      return threshold === undefined ? grade : { ...grade, score: Number(reaches(grade.score, threshold)) };
    },
  };
}

/** The `not-` form of a kind. `NoGrade` passes through it, so an error never turns into a pass. */
export function negated(type: string, kind: CheckKind): CheckKind {
  return {
    ...kind,
    summary: `The opposite of ${type}: 1 minus its score.`,
    async grade(output, value, context) {
      const { score, feedback } = await kind.grade(output, value, context);
      const demand = kind.demand(value, context.threshold);
      const verdict = score === 0 ? `As required, the output does not ${demand}.` : `The output must not ${demand}.`;
      // A judge's reasons help either way. Any other kind's own words would ask for the opposite.
      return { score: 1 - score, feedback: kind.judgeCalls ? `${verdict} ${feedback}` : verdict };
    },
  };
}
