import { mean, sum } from "../../base/lists";
import type { Check, Grade, GradeContext } from "../../checks/check";
import { gradeByFunction } from "../../checks/custom/scoring-function";
import { meetsThreshold } from "../../checks/modifiers";
import { usesOf } from "../../checks/uses";
import type { EventOf } from "../../runs/events";
import type { InTurn } from "../execution/time-slices";
import type { Rulings } from "./rulings";

type Graded = Pick<EventOf<"result">, "score" | "pass" | "checks" | "feedback">;
type Weighted = Grade & { check: number; weight: number; gate: boolean };

/**
 * The weighted mean of the checks that apply, with the feedback of those that found fault. Checks with `gate` run
 * first, and if one fails, the others are skipped. `formatFault` is further feedback, which is added if the output falls
 * short.
 */
export async function gradeOutput(
  checks: readonly Check[],
  context: Omit<GradeContext, "options" | "threshold">,
  formatFault: string | undefined,
  { rulings, inTurn }: { rulings?: Rulings; inTurn: InTurn },
): Promise<Graded> {
  const { case: on, answer } = context;
  const uses = checks.flatMap((each, check) => usesOf(each, on).map((use) => ({ ...use, check })));
  const judge = rulings?.judgeFor(on.input, context.judge) ?? context.judge;
  const [grades, judged]: [Weighted[], Weighted[]] = [[], []];
  for (const { kind, value, threshold, options, ...place } of uses.sort((a, b) => Number(b.gate) - Number(a.gate))) {
    const grade = {
      ...(await inTurn(() => kind.grade(answer.text, value, { ...context, judge, threshold, options }))),
      ...place,
    };
    grades.push(grade);
    if (kind.judgeCalls) judged.push(grade);
    if (place.gate && !grade.pass && !(kind.judgeCalls && rulings?.passes(on.input, answer.text))) break;
  }
  rulings?.overrule(on.input, answer.text, judged);

  const barred = grades.some(({ gate, pass }) => gate && !pass);
  const earned = barred ? 0 : weightedMean(grades);
  const { threshold, scoring } = on.grading ?? {};
  const scores = checks.map((_, at) => weightedMean(grades.filter(({ check }) => check === at)));
  const own =
    scoring &&
    (await gradeByFunction(
      scoring,
      new Map(checks.map(({ name }, at) => [name, scores[at] ?? null])),
      threshold,
      context.scripts,
    ));
  const pass =
    own?.pass ??
    (!barred &&
      (threshold === undefined
        ? grades.every((grade) => grade.pass || grade.weight === 0)
        : meetsThreshold(earned ?? 0, threshold)));
  const score = own?.score ?? (threshold === undefined ? earned : Number(pass));
  const faults = [...grades, ...(own ? [own] : [])].filter((grade) => grade.score < 1 || !grade.pass);
  const feedback = (faults.length > 0 ? faults : grades).flatMap((grade) => grade.feedback || []);
  return {
    score,
    ...(pass !== (score === 1) && { pass }),
    checks: scores,
    feedback: [...feedback, ...(formatFault && faults.length > 0 ? [formatFault] : [])].join("\n"),
  };
}

/** A check with weight 0 adds nothing to its case, but still has a score of its own to show. */
function weightedMean(grades: readonly Weighted[]): number | null {
  const total = sum(grades.map(({ weight }) => weight));
  if (total === 0) return mean(grades.map(({ score }) => score));
  return sum(grades.map(({ score, weight }) => score * weight)) / total;
}
