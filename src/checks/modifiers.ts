import { together } from "../base/concurrency";
import type { Ask } from "../providers/answer";
import { CallError } from "../providers/call-error";
import { type CheckKind, type Grade, GradingError } from "./check";
import { VOTES_OPTION } from "./options";

/** A mean of weights such as 0.1 and 0.2 can fall short of its threshold by a rounding error. */
const ROUNDING = 1e-9;
/** At temperature 0 every vote would be the same. */
const VOTING_TEMPERATURE = 0.7;

export function meetsThreshold(score: number, threshold: number): boolean {
  return score >= threshold - ROUNDING;
}

/** Wraps a check so that every grade has `pass`. With a threshold, the score also becomes 1 or 0. */
export function withThreshold(kind: CheckKind): CheckKind {
  return {
    ...kind,
    async grade(output, value, context) {
      const grade = await kind.grade(output, value, context);
      const threshold = kind.readsThreshold ? undefined : context.threshold;
      if (threshold === undefined)
        return { ...grade, pass: grade.pass ?? meetsThreshold(grade.score, kind.passMark ?? 1) };
      const pass = meetsThreshold(grade.score, threshold) && !(context.options.needsPass && grade.pass === false);
      return { ...grade, score: Number(pass), pass };
    },
  };
}

/** Wraps a judge's check with the option `votes`: the judge is asked that many times, and the median grade counts. */
export function withVotes(kind: CheckKind): CheckKind {
  if (!kind.judgeCalls) return kind;
  return {
    ...kind,
    options: { ...kind.options, ...VOTES_OPTION },
    async grade(output, value, context) {
      const { votes = 1 } = context.options;
      if (votes === 1) return kind.grade(output, value, context);
      const vote = async (sample: number): Promise<Grade | Error> => {
        const judge: Ask = (request) =>
          context.judge({ ...request, sample, parameters: { temperature: VOTING_TEMPERATURE } });
        try {
          return await kind.grade(output, value, { ...context, judge });
        } catch (error) {
          if (error instanceof GradingError || error instanceof CallError) return error;
          throw error;
        }
      };
      const results = await together(Array.from({ length: votes }, (_, sample) => vote(sample)));
      const grades = results.flatMap((each) => (each instanceof Error ? [] : each)).sort((a, b) => a.score - b.score);
      const middle = grades[(grades.length - 1) >> 1];
      if (!middle || grades.length <= votes / 2) throw results.find((each) => each instanceof Error);
      return middle;
    },
  };
}

/** The `not-` form of a check. A `GradingError` propagates, so an error never turns into a pass. */
export function negated(type: string, kind: CheckKind): CheckKind {
  return {
    ...kind,
    summary: `The opposite of ${type}: 1 minus its score.`,
    async grade(output, value, context) {
      const { score, feedback, pass } = await kind.grade(output, value, context);
      const requirement = kind.requirement(value, context.threshold);
      const verdict =
        score === 0 ? `As required, the output does not ${requirement}.` : `The output must not ${requirement}.`;
      // A judge's reasons help either way. Any other check's feedback would ask for the opposite of what is wanted.
      return { score: 1 - score, pass: !pass, feedback: kind.judgeCalls ? `${verdict} ${feedback}` : verdict };
    },
  };
}
