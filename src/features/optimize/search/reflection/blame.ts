import { shortened } from "../../../../base/text/wording";
import { labelIn } from "../../../../checks/answers/choice";
import type { Part } from "../../../../prompts/part";
import { fill } from "../../../../prompts/templates/template";
import { CallError } from "../../../../providers/call-error";
import { linesOfTrace } from "../../../../runs/view/trace";
import type { MoveContext } from "../moves/move";
import type { ScoredExample } from "../reflection-examples";
import request from "./blame.md";
import { partToRewrite } from "./targets";

const SHOWN_CHARACTERS = 400;

/**
 * Picks the part to rewrite. In a pipeline, the reflector is asked which step caused these failures. If it names no
 * step, the parts take turns.
 */
export async function partToBlame(context: MoveContext, failures: readonly ScoredExample[]): Promise<Part | undefined> {
  const { search, turn } = context;
  const steps = [...new Set(search.parts.flatMap(({ step }) => step ?? []))];
  if (steps.length < 2) return partToRewrite(context);
  const cases = failures.map(({ case: on, trace = [], feedback }) =>
    [
      `Input: ${shortened(on.input, SHOWN_CHARACTERS)}`,
      ...linesOfTrace(trace, SHOWN_CHARACTERS),
      `Feedback: ${shortened(feedback, SHOWN_CHARACTERS)}`,
    ].join("\n"),
  );
  const content = fill(request, { steps: steps.join(", "), cases: cases.join("\n\n") });
  const isUsable = ({ text }: { text: string }): boolean => labelIn(text, steps) !== undefined;
  const blamed = await search.reflect({ messages: [{ role: "user", content }], sample: turn, isUsable }).then(
    ({ text }) => labelIn(text, steps),
    (error: unknown) => (error instanceof CallError ? undefined : Promise.reject(error)),
  );
  const parts = search.parts.filter(({ step }) => blamed === undefined || step === blamed);
  return partToRewrite({ ...context, search: { ...search, parts } });
}
