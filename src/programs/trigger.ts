import { asText } from "../base/json";
import type { Case } from "../cases/case";
import type { Part, Texts } from "../prompts/part";
import { fill } from "../prompts/templates/template";
import type { ChatRequest } from "../providers/provider";
import { type Program, stepOf } from "./program";
import request from "./trigger.md";

export interface Skill {
  name: string;
  description: string;
}

/** The words with which a case can say that the skill should be picked, each with its opposite. */
const WORDS: [yes: string, no: string][] = [
  ["true", "false"],
  ["yes", "no"],
  ["1", "0"],
];

export function yesNoPairOf({ expected }: Pick<Case, "expected">): (typeof WORDS)[number] | undefined {
  return WORDS.find((pair) =>
    pair.includes(
      asText(expected ?? "yes")
        .trim()
        .toLowerCase(),
    ),
  );
}

/**
 * Offers a skill among other skills, as an agent does. The output says whether the model picked it, in the same words
 * as the case's answer: "true" or "yes", say.
 */
export function trigger(name: string, part: Part, others: readonly Skill[], input: string): Program {
  const requestFor = (texts: Texts, { values }: Case): ChatRequest => {
    const all = [{ name, description: texts[part.name] ?? part.text }, ...others].sort((a, b) =>
      a.name < b.name ? -1 : 1,
    );
    const skills = all.map((skill) => `- ${skill.name}: ${skill.description.replace(/\s+/g, " ").trim()}`).join("\n");
    return {
      messages: [
        { role: "system", content: fill(request, { skills }) },
        { role: "user", content: asText(values[input] ?? "") },
      ],
    };
  };
  return {
    columns: [input],
    optional: [],
    roles: new Map(),
    request: requestFor,
    async run(texts, on, { ask, trace }) {
      const asked = requestFor(texts, on);
      const answer = await ask(asked);
      trace.push(stepOf("model", asked, answer));
      const known = [name, "none", ...others.map((skill) => skill.name)];
      const picked =
        (answer.text.toLowerCase().match(/[\p{L}\p{N}_-]+/gu) ?? []).find((word) => known.includes(word)) ?? "none";
      const [yes, no] = yesNoPairOf(on) ?? ["yes", "no"];
      const note =
        picked === name
          ? "The agent loaded the skill, and this request does not call for it."
          : `This request calls for the skill, and the agent picked "${picked}".`;
      return { ...answer, text: picked === name ? yes : no, note };
    },
  };
}
