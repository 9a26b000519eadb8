import { fenced } from "../../../../base/text/fenced";
import type { Part } from "../../../../prompts/part";
import { fill } from "../../../../prompts/templates/template";
import { isEvaluator } from "../../../../providers/evaluator/name";
import { layoutOf, type MoveContext } from "../moves/move";
import { constraintsOn, inTermsOf, steeringOf } from "../reflection/request";
import type { Search } from "../search";
import formDiagnosis from "./form-diagnosis.md";
import formEdits from "./form-edits.md";
import formParts from "./form-parts.md";
import formWhole from "./form-whole.md";
import request from "./request.md";

/** A text of this many characters is changed by edits, so that a reviewer sees a few changes and not a new prompt. */
export const LONG_TEXT = 1200;
export const MOST_DIAGNOSED_EDITS = 12;

export interface DiagnosisInput {
  /** Every part, with the one first that an unlabelled new text is for. */
  parts: readonly [Part, ...Part[]];
  /** What kind of prompt to write. */
  approach: string;
  evidence: string;
}

export function diagnosisRequest(
  search: Search,
  context: MoveContext,
  { parts, approach, evidence }: DiagnosisInput,
): string {
  const [first] = parts;
  const isAlone = parts.length === 1;
  const textOf = (part: Part): string => layoutOf(context.parent, part).instruction.trim();
  const constraints = parts.flatMap((part) => {
    const own = constraintsOn(context, part).trim();
    if (isAlone) return own || [];
    return part.keep.length > 0 || part.template.variables.length > 0 || part === first ? `${part.name}: ${own}` : [];
  });
  const edits = fill(formEdits, { most: MOST_DIAGNOSED_EDITS });
  const forms = [
    formDiagnosis,
    ...(isAlone ? [first.sectioned || textOf(first).length >= LONG_TEXT ? edits : formWhole] : [formParts]),
    ...(!isAlone && parts.some((part) => textOf(part).length >= LONG_TEXT) ? [edits] : []),
  ];
  const worded = (wording: string): string => (isAlone ? inTermsOf(first, wording) : wording);
  return fill(worded(request), {
    opening: first.verbatim
      ? "A program scores this text, and a higher score is better. Improve the text."
      : worded(
          isEvaluator(search.taskModel)
            ? "An application sends this prompt to a language model, and its tests are the cases. Improve the prompt."
            : `The language model "${search.taskModel}" runs this prompt in production. Improve the prompt for that model.`,
        ),
    parts: parts
      .map((part) => `${isAlone ? "" : `Part: ${part.name}\n`}${purposeOf(part)}${fenced(textOf(part))}`)
      .join("\n\n"),
    context: steeringOf(context, first)
      .map((paragraph) => `\n${paragraph}\n`)
      .join(""),
    evidence,
    approach: worded(approach),
    constraints: constraints.join("\n\n"),
    form: forms.map((form) => worded(form).trim()).join("\n\n"),
  });
}

/** A line on how a part reaches the model. */
function purposeOf({ role, describes, step, verbatim }: Part): string {
  if (verbatim || role === undefined) return "";
  if (role === "description")
    return `It describes ${describes === "tool" ? "a tool, or an argument of one" : `a ${describes ?? "field of the answer"}`}.\n`;
  return `It is the ${role} message${step === undefined ? "" : ` of the step "${step}"`}.\n`;
}
