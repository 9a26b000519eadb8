import { fenced } from "../../../../base/text/fenced";
import { shortened } from "../../../../base/text/wording";
import type { Part } from "../../../../prompts/part";
import { fill, tokenPattern, tokensOf } from "../../../../prompts/templates/template";
import type { MoveContext } from "../moves/move";
import { MOST_EDITS } from "./edits";
import formEdits from "./form-edits.md";
import formWhole from "./form-whole.md";
import request from "./request.md";
import requestOnDescription from "./request-description.md";
import requestOnText from "./request-text.md";

const DESCRIBED = {
  field: {
    setting: "A language model fills in a schema, and goes by the description of each field.",
    aim: "what belongs in it, in what form, and what does not",
  },
  tool: {
    setting: "A language model picks tools and fills in their arguments, and goes by their descriptions.",
    aim: "for a tool, which requests it is for and which it is not; for an argument, what belongs in it",
  },
  skill: {
    setting: "A language model decides whether to load a skill, and goes by its description alone.",
    aim: "what the skill does, which requests call for it, and which do not",
  },
};

/**
 * The text of a request to the reflector. The prompt in it is never shortened. The reflector is told to give its reason
 * last, since a small model that gives the reason first often stops there.
 */
export function reflectionRequest(
  context: MoveContext,
  part: Part,
  instruction: string,
  task: string,
  asEdits: boolean,
): string {
  return fill(part.verbatim ? requestOnText : part.role === "description" ? requestOnDescription : request, {
    name: part.name,
    ...DESCRIBED[part.describes ?? "field"],
    prompt: fenced(instruction.trim()),
    context: paragraphsOf(context, part)
      .map((paragraph) => `\n${paragraph}\n`)
      .join(""),
    task: task.trim(),
    constraints: constraintsOn(context, part),
    form: inTermsOf(part, asEdits ? fill(formEdits, { most: MOST_EDITS }) : formWhole).trim(),
  });
}

/** Replaces "prompt" in Burnish's own wording with "text" or "description", where the part is not a prompt. */
export function inTermsOf({ verbatim, role }: Part, wording: string): string {
  return wording.replace(/\bprompt\b/g, verbatim ? "text" : role === "description" ? "description" : "prompt");
}

function paragraphsOf(context: MoveContext, part: Part): string[] {
  const { search, parent } = context;
  const others = search.parts
    .filter((other) => other !== part && other.step === part.step)
    .map((other) => ({ ...other, text: (parent.texts[other.name] ?? other.text).trim() }));
  const descriptions = others.flatMap(({ role, name, text }) => (role === "description" ? `- ${name}: ${text}` : []));
  return [
    ...others
      .filter(({ role }) => role !== "description")
      .map(({ name, text, template }) =>
        // Shown in a fence and with its placeholders, the message would be mistaken by a small model for the text to
        // rewrite.
        part.role === "description"
          ? `The model is told: ${text.replace(tokenPattern(template), "…")}`
          : `It is sent with this "${name}" text, which stays as it is:\n\n${fenced(text)}`,
      ),
    part.step !== undefined &&
      `It is the step "${part.step}" of these, which run in turn: ${[...new Set(search.parts.map(({ step }) => step))].join(", ")}.`,
    descriptions.length > 0 && `These descriptions stay as they are:\n\n${descriptions.join("\n")}`,
    ...steeringOf(context, part),
  ].filter((paragraph) => paragraph !== false);
}

/** What the suite's author has told the reflector. */
export function steeringOf({ search }: MoveContext, part: Part): string[] {
  const { objective, background } = search.settings;
  return [
    background !== undefined && `${inTermsOf(part, "Background, from the prompt's author")}: ${background}`,
    objective !== undefined && `${inTermsOf(part, "What its author wants of a better prompt")}: ${objective}`,
  ].filter((paragraph) => paragraph !== false);
}

export function constraintsOn({ search }: MoveContext, { template, keep, verbatim }: Part): string {
  const tokens = tokensOf(template);
  const { maxPromptTokens } = search.settings;
  const kept = keep.map((passage) => `\n- ${shortened(passage, 200)}`).join("");
  return [
    tokens.length > 0
      ? ` A program fills in ${tokens.join(" and ")}: keep each exactly so, and add no other placeholder.`
      : verbatim
        ? ""
        : " The input is sent separately, so add no placeholder for it.",
    maxPromptTokens === undefined ? "" : ` It must stay under ${maxPromptTokens} tokens.`,
    kept && `\n\nThese passages must stay in it to the letter:${kept}`,
  ].join("");
}
