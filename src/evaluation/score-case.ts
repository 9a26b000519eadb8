import { sum } from "../base/lists";
import type { Case } from "../cases/case";
import { type Check, type Grade, NoGrade, valueFor } from "../checks/check";
import type { Ask } from "../models/answer";
import { CallError } from "../models/provider";
import type { Program } from "../programs/program";
import type { Texts } from "../prompts/part";
import type { EventOf } from "../runs/events";

/** How one candidate did on one case. It has a score or an error, never both. */
export interface Result extends Omit<EventOf<"result">, "type" | "candidate" | "case"> {
  usd: number;
}

export interface Scoring {
  program: Program;
  checks: readonly Check[];
  task: Ask;
  judge: Ask;
}

export function canBeScored(on: Case, checks: readonly Check[]): boolean {
  return checks.some((check) => check.weight > 0 && valueFor(check, on) !== undefined);
}

export async function scoreCase(texts: Texts, on: Case, { program, checks, task, judge }: Scoring): Promise<Result> {
  let usd = 0;
  let output: string | null = null;
  const metered =
    (ask: Ask): Ask =>
    async (question) => {
      const answer = await ask(question);
      usd += answer.usd;
      return answer;
    };
  const failure = (error: string): Result => ({
    output,
    score: null,
    checks: checks.map(() => null),
    feedback: "",
    error,
    usd,
  });

  if (!canBeScored(on, checks)) return failure("This case has no expected answer, and no check scores without one.");
  try {
    const { text, cutOff } = await program.run(texts, on, metered(task));
    if (cutOff && text.trim() === "")
      return failure('The model ran out of tokens before it answered. Raise its "maxTokens".');
    output = text;
    const grades: (Grade | undefined)[] = [];
    for (const check of checks) {
      const value = valueFor(check, on);
      grades.push(
        value === undefined ? undefined : await check.kind.grade(text, value, { case: on, judge: metered(judge) }),
      );
    }
    return { output, ...combine(grades, checks, cutOff), error: null, usd };
  } catch (error) {
    if (error instanceof CallError || error instanceof NoGrade) return failure(error.message);
    throw error;
  }
}

/** The weighted mean of the checks that applied, with the feedback of those that found fault. */
function combine(
  grades: readonly (Grade | undefined)[],
  checks: readonly Check[],
  cutOff: boolean,
): Pick<Result, "score" | "checks" | "feedback"> {
  const applied = grades.flatMap((grade, at) => (grade ? [{ ...grade, weight: checks[at]?.weight ?? 0 }] : []));
  const faults = applied.filter(({ score }) => score < 1);
  const feedback = (faults.length > 0 ? faults : applied).map((grade) => grade.feedback);
  if (cutOff && faults.length > 0) feedback.push("The output was cut off at the token limit.");
  return {
    score: sum(applied.map(({ score, weight }) => score * weight)) / sum(applied.map(({ weight }) => weight)),
    checks: grades.map((grade) => grade?.score ?? null),
    feedback: feedback.join("\n"),
  };
}
