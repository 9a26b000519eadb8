import nunjucks from "nunjucks";
import { isObject, type Json, type JsonObject, parseJson } from "../../../base/json";
import { inspectYaml } from "../../../base/yaml";
import { messagesOf } from "../../../programs/wire-messages";
import { limitingRegexes, nunjucksEnvironment } from "../../../prompts/templates/engines/nunjucks";
import type { Message } from "../../../providers/provider";

/** A prompt as promptfoo treats it: one template, whose filled text may spell a list of messages. */

export type Filters = Record<string, (...args: Json[]) => Json>;

const PLAIN_VARIABLE = /\{\{\s*(?!env\.)[\p{L}_][\p{L}\p{N}_.]*\s*\}\}/gu;
const TEMPLATE_TAG = /\{\{|\{%/;
const CHAT = /^\s*(?:\[\s*\{\s*"|- role:)/;

/** In a prompt that is JSON, each string is filled by itself, so that a value cannot break the JSON. */
export function filledPrompt(text: string, values: JsonObject, folder: string, filters: Filters = {}): string {
  if (/\{[{%][^}]*(?<![\w.])env\./.test(text) && values.env === undefined)
    throw new Error('Burnish gives a template no "env". Put the value in a variable');
  const environment = nunjucksEnvironment(folder);
  for (const [name, filter] of Object.entries(filters)) environment.addFilter(name, filter);
  const fill = (template: string): string =>
    limitingRegexes(template, () => new nunjucks.Template(template, environment).render(values));
  const within = (value: Json): Json => {
    if (Array.isArray(value)) return value.map(within);
    if (isObject(value)) return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, within(each)]));
    return typeof value === "string" ? fill(value) : value;
  };
  const json = parseJson(text);
  return typeof json === "object" && json !== null ? JSON.stringify(within(json), undefined, 2) : fill(text);
}

export function hasLogic(text: string): boolean {
  return TEMPLATE_TAG.test(text.replace(PLAIN_VARIABLE, ""));
}

/** Whether a list of messages has an image or any other part that is not text. */
export function hasMedia(messages: Json): boolean {
  const parts = [messages].flat().flatMap((message) => (isObject(message) ? [message.content ?? message.parts] : []));
  return parts.flat().some((part) => isObject(part) && typeof part.text !== "string");
}

export function spellsMessages(text: string): boolean {
  return CHAT.test(text);
}

/** The messages that a filled prompt spells in JSON or YAML, or else the prompt as the user's message. */
export function messagesIn(prompt: string): Message[] {
  if (!spellsMessages(prompt)) return [{ role: "user", content: prompt }];
  const listed = prompt.trimStart().startsWith("[") ? JSON.parse(prompt) : inspectYaml(prompt).value;
  if (hasMedia(listed)) throw new Error("a message has a part that is not text");
  return messagesOf(Array.isArray(listed) ? listed.map(withOneText) : listed, false);
}

function withOneText(message: Json): Json {
  if (!isObject(message) || !Array.isArray(message.content)) return message;
  return { ...message, content: message.content.map((part) => (isObject(part) ? part.text : part)).join("") };
}
