import { shortened } from "../../base/wording";
import type { Part } from "../../prompts/part";
import { fill, tokensOf } from "../../prompts/template";
import type { Observation } from "../lesson";
import { fenced } from "./fences";
import type { MoveContext } from "./move";
import request from "./reflect.md";

/** What the reflector is asked. `room` is the characters for all the cases together; the prompt is never shortened. */
export function reflectionRequest(
  { search, parent }: MoveContext,
  part: Part,
  instruction: string,
  shown: readonly Observation[],
  room: number,
): string {
  const cut = (text: string, share: number): string =>
    shortened(text.trim(), Math.floor((room / shown.length) * share));
  const others = search.parts
    .filter((other) => other !== part)
    .map((other) => ({ ...other, text: (parent.texts[other.name] ?? other.text).trim() }));
  const descriptions = others.flatMap(({ role, name, text }) => (role === "description" ? `- ${name}: ${text}` : []));
  const context = [
    part.role === "description" &&
      `That prompt is the description of ${part.name} in the schema that the answer follows. Keep it a description of that alone.`,
    ...others.map(
      ({ role, name, text }) =>
        role !== "description" && `It is sent with this "${name}" text, which stays as it is:\n\n${fenced(text)}`,
    ),
    descriptions.length > 0 &&
      `The answer's schema has these descriptions, which stay as they are:\n\n${descriptions.join("\n")}`,
  ];
  return fill(request, {
    prompt: fenced(instruction.trim()),
    context: context.flatMap((paragraph) => (paragraph ? `\n${paragraph}\n` : [])).join(""),
    cases: shown
      .map(
        ({ case: { input }, output, feedback }) =>
          `Input: ${cut(input, 0.5)}\nOutput: ${cut(output, 0.25)}\nFeedback: ${cut(feedback, 0.25)}`,
      )
      .join("\n\n"),
    variables: constraintsOn(part),
  });
}

function constraintsOn({ template, keep }: Part): string {
  const tokens = tokensOf(template);
  const variables =
    tokens.length > 0
      ? ` A program fills in ${tokens.join(" and ")}: keep each exactly so, and add no other placeholder.`
      : " The input is sent separately, so add no placeholder for it.";
  const kept = keep.map((passage) => `\n- ${shortened(passage, 200)}`).join("");
  return kept ? `${variables}\n\nThese passages must stay in it to the letter:${kept}` : variables;
}
