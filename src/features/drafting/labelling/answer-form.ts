import { asText, isObject, type Json, type JsonObject, objectsIn } from "../../../base/json";
import { groupBy } from "../../../base/lists";
import { normalizedWords } from "../../../checks/metrics/words";
import { type AnswerForm, isShort } from "../teach";

/** Tells from some replies what kind of answer a prompt gets. */

export interface SeenReply {
  text: string;
  /** The names of the tools that it called. */
  tools: string[];
}

/** A weak model strays from its format now and then. */
const MOST = 0.7;
const SOME_CALLS = 0.1;
const MOST_LABELS = 100;

/** `undefined` if the replies read as free text. */
export function answerFormOf(replies: readonly SeenReply[]): AnswerForm | undefined {
  const form = { labels: [], rules: [] };
  if (replies.filter(({ tools }) => tools.length > 0).length > SOME_CALLS * replies.length)
    return { ...form, answer: "calls" };
  const texts = replies.map(({ text }) => text.trim()).filter(Boolean);
  const objects = texts.flatMap((text) => (/^(?:```\w*\s*)?\{/.test(text) ? objectsIn(text).slice(-1) : []));
  if (objects.length > MOST * texts.length)
    return objects.some((object) => Object.keys(withoutProse(object)).length > 0)
      ? { ...form, answer: "json" }
      : undefined;
  const short = texts.filter(isShort);
  if (short.length <= MOST * texts.length) return undefined;
  const repeated = [...groupBy(short, (text) => normalizedWords(text).join(" ")).values()]
    .filter((same) => same.length > 1)
    .sort((a, b) => b.length - a.length);
  if (repeated.length > MOST_LABELS || repeated.flat().length <= MOST * short.length)
    return { ...form, answer: "short" };
  const commonest = (same: string[]): string =>
    [...groupBy(same, (text) => text.replace(/\.$/, ""))].sort(([, a], [, b]) => b.length - a.length)[0]?.[0] ?? "";
  return { ...form, answer: "label", labels: repeated.map(commonest).sort(), isOpen: true };
}

/** An answer's object without its sentences, such as a reason, which no second reply would repeat word for word. */
export function withoutProse(object: JsonObject): JsonObject {
  const isProse = (value: Json): boolean => typeof value === "string" && value.split(/\s+/).length > 8;
  return Object.fromEntries(Object.entries(object).filter(([, value]) => !isProse(value)));
}

/** Whether a logged reply says what the teacher's answer does. */
export function agrees({ text, tools }: SeenReply, answer: Json): boolean {
  if (Array.isArray(answer)) return tools.join() === answer.map((call) => (isObject(call) ? call.name : "")).join();
  const same = (one: Json | undefined, other: Json): boolean =>
    normalizedWords(asText(one ?? "")).join(" ") === normalizedWords(asText(other)).join(" ");
  if (!isObject(answer)) return same(text, answer);
  const logged = objectsIn(text).at(-1) ?? {};
  return Object.entries(answer).every(([key, value]) => same(logged[key], value));
}
