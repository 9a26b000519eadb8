import { type Json, objectsIn } from "../../base/json";
import { bulleted } from "../../base/text/wording";
import { labelIn } from "../../checks/answers/choice";
import { fill } from "../../prompts/templates/template";
import type { Ask } from "../../providers/answer";
import type { ChatRequest } from "../../providers/provider";
import type { TaskProfile } from "./task-profile";
import request from "./teach.md";

/**
 * Has the teacher write a case's expected answer. It gets the task model's request, with added guidance. `undefined` if
 * its answer cannot be used.
 */
export async function teach(
  { messages, format }: ChatRequest,
  { answer, labels, rules }: TaskProfile,
  intent: string | undefined,
  ask: Ask,
): Promise<Json | undefined> {
  const form = {
    label: `Reply with one of these alone: ${labels.join(", ")}.`,
    short: "Reply with the answer alone, in as few words as it takes.",
    json: "Reply with the JSON object alone.",
    text: "Write the best reply that you can.",
  }[answer];
  const guide = fill(request, {
    form,
    intent: intent === undefined ? "" : `\n\nWhat the task is for: ${intent}`,
    rules: rules.length > 0 ? `\n\nKeep these rules:\n${bulleted(rules)}` : "",
  }).trim();
  // Some chat templates take only one system message.
  const [first, ...rest] = messages;
  const own = first?.role === "system" ? `${first.content}\n\n` : "";
  const { text, cutOff } = await ask({
    messages: [{ role: "system", content: own + guide }, ...(own ? rest : messages)],
    format,
    parameters: { temperature: 0 },
  });
  if (cutOff) return undefined;
  if (answer === "label") return labelIn(text, labels);
  return answer === "json" ? objectsIn(text).at(-1) : text.trim() || undefined;
}
