import { type Json, objectsIn, parseJson } from "../../base/json";
import { bulleted } from "../../base/text/wording";
import { labelIn } from "../../checks/answers/choice";
import { fill } from "../../prompts/templates/template";
import type { Ask } from "../../providers/answer";
import type { ChatRequest, Reply } from "../../providers/provider";
import type { TaskProfile } from "./task-profile";
import request from "./teach.md";

/** What the teacher is told about the answers. */
export interface AnswerForm extends Pick<TaskProfile, "labels" | "rules"> {
  /** With `calls`, the answer is the list of tools to call next. */
  answer: TaskProfile["answer"] | "calls";
  /** The labels are those seen so far, and there may be others. */
  isOpen?: boolean;
}

/** A longer reply is a sentence, and no label. */
const MOST_LABEL_WORDS = 5;
export const isShort = (text: string): boolean => text.trim().split(/\s+/).length <= MOST_LABEL_WORDS;

/**
 * Has the teacher write a case's expected answer. It gets the task model's request, with added guidance. `undefined` if
 * its answer cannot be used.
 */
export async function teach(
  { messages, format, tools }: ChatRequest,
  answerForm: AnswerForm,
  intent: string | undefined,
  ask: Ask,
): Promise<Json | undefined> {
  const { answer, labels, rules, isOpen } = answerForm;
  const form = {
    label: isOpen
      ? `Reply with the answer alone. Answers so far include: ${labels.join(", ")}.`
      : `Reply with one of these alone: ${labels.join(", ")}.`,
    short: "Reply with the answer alone, in as few words as it takes.",
    json: "Reply with the JSON object alone.",
    text: "Write the best reply that you can.",
    calls: "Call a tool only if that is the right next step.",
  }[answer];
  const guide = fill(request, {
    form,
    intent: intent === undefined ? "" : `\n\nWhat the task is for: ${intent}`,
    rules: rules.length > 0 ? `\n\nKeep these rules:\n${bulleted(rules)}` : "",
  }).trim();
  // Some chat templates take only one system message.
  const [first, ...rest] = messages;
  const own = first?.role === "system" ? `${first.content}\n\n` : "";
  const reply = await ask({
    messages: [{ role: "system", content: own + guide }, ...(own ? rest : messages)],
    format,
    tools: answer === "calls" ? tools : undefined,
    parameters: { temperature: 0 },
    isUsable: (each) => answerIn(each, answerForm) !== undefined,
  });
  return answerIn(reply, answerForm);
}

function answerIn(
  { text, cutOff, calls = [] }: Pick<Reply, "text" | "cutOff" | "calls">,
  { answer, labels, isOpen }: AnswerForm,
): Json | undefined {
  if (cutOff) return undefined;
  if (answer === "calls") return calls.map(({ name, args }) => ({ name, args: parseJson(args) ?? {} }));
  if (answer === "json") return objectsIn(text).at(-1);
  if (answer !== "label") return text.trim() || undefined;
  // A new label such as "lost card" must not be taken for the "card" that was seen.
  if (isOpen && isShort(text) && !text.includes(":")) return text.trim().replace(/\.$/, "") || undefined;
  return labelIn(text, labels);
}
