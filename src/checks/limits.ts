import { type CheckKind, type GradeContext, GradingError, passOrFail } from "./check";

/**
 * A check that passes if a measurement of the model's call is at most `threshold`. `lack` is the error when there is no
 * measurement.
 */
function atMost(
  what: string,
  unit: string,
  measure: (context: GradeContext) => number | undefined,
  lack: string,
): CheckKind {
  const requirement: CheckKind["requirement"] = (_, threshold) => `${what} at most ${threshold} ${unit}`;
  return {
    summary: `1 if the model's call does ${what} at most "threshold" ${unit}.`,
    valueIsOptional: true,
    readsThreshold: true,
    validateSettings: ({ threshold }) =>
      threshold === undefined ? 'Give the most that is allowed as its "threshold".' : undefined,
    requirement,
    grade(_, value, context) {
      const [amount, { threshold }] = [measure(context), context];
      if (amount === undefined || threshold === undefined) throw new GradingError(lack);
      return passOrFail(
        amount <= threshold,
        requirement(value, threshold),
        `It took ${Number(amount.toPrecision(3))}. A shorter prompt or reply helps.`,
      );
    },
  };
}

export const cost: CheckKind = atMost(
  "cost",
  "dollars",
  ({ answer }) => (answer.unpriced ? undefined : answer.usd + (answer.savedUsd ?? 0)),
  'The check "cost" needs the model\'s "price".',
);

/** A cached reply keeps the latency of the original call. */
export const latency: CheckKind = atMost(
  "take",
  "milliseconds",
  ({ answer }) => answer.ms,
  "The reply has no recorded time.",
);
