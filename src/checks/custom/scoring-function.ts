import * as z from "zod";
import type { Grading } from "../../cases/case";
import { SCORER_SECONDS } from "../../providers/evaluator/scorer";
import { type CustomCheckRunner, type Grade, GradingError, quoted } from "../check";

const resultSchema = z.object({ pass: z.boolean(), score: z.number(), reason: z.string().optional() });

/** A case's grade, as the user's function makes it from the scores of the checks that it knows by name. */
export async function gradeByFunction(
  { source, metrics }: NonNullable<Grading["scoring"]>,
  scores: ReadonlyMap<string, number | null>,
  threshold: number | undefined,
  scripts: CustomCheckRunner,
): Promise<Required<Grade>> {
  const named = Object.fromEntries(metrics.map((name) => [name, scores.get(name) ?? 0]));
  const language = /\.py(?::\w+)?$/.test(source) ? "python" : "javascript";
  const returned = await scripts.call(language, source, { output: named, context: { threshold } }, SCORER_SECONDS);
  const result = resultSchema.safeParse(returned).data;
  if (!result) throw new GradingError(`${source} gave ${quoted(returned)}. Return { pass, score, reason }.`);
  return { pass: result.pass, score: Math.max(0, Math.min(1, result.score)), feedback: result.reason ?? "" };
}
