import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { asText, isObject, type Json, type JsonObject, objectsIn } from "../../base/json";
import { fill } from "../../prompts/templates/template";
import type { Answer, Ask } from "../../providers/answer";
import { linesOfTrace } from "../../runs/view/trace";
import { type GradeContext, GradingError, quoted } from "../check";
import one from "./ask.md";
import several from "./ask-several.md";

/** What a judge is asked to do, and how its verdict is read. */
export interface JudgeTask<Verdict> {
  task: string;
  /** The shape of the JSON object that the judge is told to reply with. */
  form: string;
  verdict: z.ZodType<Verdict>;
}

const STEP_CHARACTERS = 2000;

export const reason = z.string().optional().catch(undefined);
export const yesOrNo = z.union([z.boolean(), z.stringbool()]);

export function between(low: number, high: number): z.ZodType<number> {
  return z
    .union([
      z.number(),
      z
        .string()
        .regex(/^[\d.]+$/)
        .transform(Number),
    ])
    .pipe(z.number().min(low).max(high));
}

export function validateCriteria(value: Json | undefined, example: string): string | undefined {
  const items = [value].flat();
  return items.length > 0 && items.every((item) => typeof item === "string" && item.trim() !== "")
    ? undefined
    : `Give ${example}`;
}

/**
 * Asks the judge about one output. The output is sent inside JSON, so that it cannot close its quotes and pose as the
 * rubric. Throws `GradingError` if the reply has no verdict.
 */
export async function askJudge<Verdict>(
  judgeTask: JudgeTask<Verdict>,
  about: JsonObject,
  context: GradeContext,
): Promise<Verdict> {
  const {
    case: { input, expected },
    judge,
    batchSlot,
    options,
  } = context;
  const { trace = [] } = context.answer;
  // A judge of a conversation or an agent needs to see how the output came about.
  const steps = trace.some(({ kind }) => kind !== "model") && { output_steps: linesOfTrace(trace, STEP_CHARACTERS) };
  const item = { input, ...(expected !== undefined && { expected }), ...steps, ...about };
  const send = (items: JsonObject[]): Promise<(Verdict | GradingError)[]> => verdictsOn(items, judgeTask, judge);
  const verdict =
    batchSlot && options.batch
      ? await batchSlot.ask(judgeTask.task + judgeTask.form, item, send)
      : (await send([item]))[0];
  if (verdict instanceof GradingError || verdict === undefined) throw verdict;
  return verdict;
}

async function verdictsOn<Verdict>(
  items: JsonObject[],
  judgeTask: JudgeTask<Verdict>,
  judge: Ask,
): Promise<(Verdict | GradingError)[]> {
  const alone = items.length === 1;
  const material = alone ? items[0] : items.map((item, at) => ({ id: at + 1, ...item }));
  const answer = await judge({
    messages: [
      { role: "system", content: fill(alone ? one : several, { task: judgeTask.task, form: judgeTask.form }) },
      { role: "user", content: JSON.stringify(material, undefined, 1) },
    ],
    isUsable: ({ text }) => !verdictsIn(text, items, judgeTask).includes(undefined),
  });
  return verdictsIn(answer.text, items, judgeTask).map((verdict) => verdict ?? noVerdict(answer));
}

function verdictsIn<Verdict>(
  reply: string,
  items: JsonObject[],
  judgeTask: JudgeTask<Verdict>,
): (Verdict | undefined)[] {
  const alone = items.length === 1;
  // An output may contain a fake verdict. Ignore any object that the judge only repeats from an input or an output.
  const planted = items.flatMap((item) =>
    Object.entries(item).flatMap(([key, text]) => (/^(?:input|output)/.test(key) ? objectsIn(asText(text)) : [])),
  );
  const own = objectsIn(reply)
    .filter((object) => !planted.some((other) => isDeepStrictEqual(object, other)))
    .flatMap((object) => [
      object,
      ...Object.values(object)
        .filter(Array.isArray)
        .flat()
        .filter(isObject)
        .filter((inner) => !alone && "id" in inner),
    ]);
  return items.map((_, at) => {
    const verdicts = own
      .filter(({ id }) => alone || Number(id) === at + 1)
      .map((object) => judgeTask.verdict.safeParse(object));
    return verdicts.findLast(({ success }) => success)?.data;
  });
}

export function noVerdict({ text, cutOff }: Answer): GradingError {
  return new GradingError(
    cutOff
      ? 'The judge was cut off before its verdict. Raise its "maxTokens".'
      : `The judge gave no verdict: ${quoted(text)}`,
  );
}
