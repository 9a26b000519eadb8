import { asText } from "../base/json";
import type { Message } from "../models/provider";
import type { Part } from "../prompts/part";
import { render } from "../prompts/template";
import type { Program } from "./program";

/**
 * One chat call, with nothing around the user's texts. A prompt is the user message, unless the cases have an
 * `input` that it does not use: then it is the system message, and `input` is the user's.
 */
export function singleCall(parts: readonly Part[], inputColumn: string | undefined): Program {
  const used = [...new Set(parts.flatMap(({ template }) => template.variables.map(({ column }) => column)))];
  const input = inputColumn !== undefined && !used.includes(inputColumn) ? inputColumn : undefined;

  const roleOf = ({ name }: Part, at: number): Message["role"] => {
    if (name === "system" || name === "user" || name === "assistant") return name;
    return input === undefined && at === parts.length - 1 ? "user" : "system";
  };
  const messages = (
    texts: Parameters<Program["question"]>[0],
    { values }: Parameters<Program["question"]>[1],
  ): Message[] => [
    ...parts.map((part, at) => ({
      role: roleOf(part, at),
      content: render(texts[part.name] ?? part.text, part.template, values),
    })),
    ...(input === undefined ? [] : [{ role: "user", content: asText(values[input] ?? "") } as const]),
  ];
  return {
    columns: input === undefined ? used : [...used, input],
    question: (texts, on) => ({ messages: messages(texts, on) }),
    run: (texts, on, ask) => ask({ messages: messages(texts, on) }),
  };
}
