import { mean, sum } from "../base/lists";
import { together } from "../base/together";
import type { Case } from "../cases/case";
import { type Check, type Grade, NoGrade } from "../checks/check";
import { reaches } from "../checks/modifiers";
import { usesOf } from "../checks/uses";
import type { Ask } from "../models/answer";
import { CallError } from "../models/provider";
import type { Program } from "../programs/program";
import type { Texts } from "../prompts/part";
import type { EventOf, Sampling } from "../runs/events";
import { FORMAT_IGNORED, strayFrom } from "./format-check";
import { ofRepeats, type Repeats } from "./repeats";

/** How one candidate did on one case. It has a score or an error, never both. */
export interface Result extends Omit<EventOf<"result">, "type" | "candidate" | "case"> {
  usd: number;
}

export interface Scoring {
  program: Program;
  checks: readonly Check[];
  task: Ask;
  judge: Ask;
  repeats: Repeats;
  notify(message: string): void;
}

/** What is scored: a text for every part, and perhaps other parameters than the model's own. */
export interface Entry {
  texts: Texts;
  parameters?: Sampling;
}

type Weighted = Grade & { weight: number };

export function canBeScored(on: Case, checks: readonly Check[]): boolean {
  return checks.some((check) => usesOf(check, on).some(({ weight }) => weight > 0));
}

export async function scoreCase(entry: Entry, on: Case, scoring: Scoring): Promise<Result> {
  const samples = Array.from({ length: scoring.repeats.count }, (_, sample) => scoreOnce(entry, on, scoring, sample));
  return ofRepeats(await together(samples), scoring.repeats.by);
}

async function scoreOnce(
  { texts, parameters }: Entry,
  on: Case,
  { program, checks, task, judge, notify }: Scoring,
  sample: number,
): Promise<Result> {
  let usd = 0;
  let stray: string | undefined;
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

  if (!canBeScored(on, checks)) {
    return failure(
      on.grading
        ? "This case has no check that Burnish can run. Give it one."
        : "This case has no expected answer, and no check scores without one.",
    );
  }
  try {
    const answer = await program.run(
      texts,
      on,
      metered(async (question) => {
        const given = await task({ ...question, sample, parameters });
        stray = strayFrom(question, given);
        if (stray) notify(FORMAT_IGNORED);
        return given;
      }),
    );
    const { text, cutOff } = answer;
    if (cutOff && text.trim() === "")
      return failure('The model ran out of tokens before it answered. Raise its "maxTokens".');
    output = text;
    const grades: Weighted[][] = [];
    for (const check of checks) {
      const ofCheck: Weighted[] = [];
      for (const { kind, value, weight, threshold } of usesOf(check, on)) {
        ofCheck.push({ ...(await kind.grade(text, value, { case: on, judge: metered(judge), threshold })), weight });
      }
      grades.push(ofCheck);
    }
    return {
      output,
      ...combine(grades, on.grading?.threshold, cutOff ? "The output was cut off at the token limit." : stray),
      error: null,
      usd,
      taskUsd: answer.usd,
      ms: answer.ms,
    };
  } catch (error) {
    if (error instanceof CallError || error instanceof NoGrade) return failure(error.message);
    throw error;
  }
}

/** The weighted mean of the checks that applied, with the feedback of those that found fault. */
function combine(
  grades: readonly Weighted[][],
  threshold: number | undefined,
  flaw: string | undefined,
): Pick<Result, "score" | "checks" | "feedback"> {
  const applied = grades.flat();
  const faults = applied.filter(({ score }) => score < 1);
  const feedback = (faults.length > 0 ? faults : applied).map((grade) => grade.feedback);
  if (flaw && faults.length > 0) feedback.push(flaw);
  const score = weightedMean(applied);
  return {
    score: score === null || threshold === undefined ? score : Number(reaches(score, threshold)),
    checks: grades.map(weightedMean),
    feedback: feedback.join("\n"),
  };
}

/** A check with weight 0 adds nothing to its case, but still has a score of its own to show. */
function weightedMean(grades: readonly Weighted[]): number | null {
  const total = sum(grades.map(({ weight }) => weight));
  if (total === 0) return mean(grades.map(({ score }) => score));
  return sum(grades.map(({ score, weight }) => score * weight)) / total;
}
