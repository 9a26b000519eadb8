import type { Case } from "../cases/case";
import type { Texts } from "../prompts/part";
import type { ChatRequest } from "../providers/provider";
import type { Program } from "./program";

/** A candidate as an evaluator gets it: its text, or a map of several parts. */
export function candidateOf(own: Texts, texts: Texts): string | Texts {
  const all = { ...own, ...texts };
  const [only = "", another] = Object.values(all);
  return another === undefined ? only : all;
}

/** Sends the candidate itself to an evaluator, in optimize-anything's protocol. */
export function evaluatorCall(own: Texts, columns: readonly string[]): Program {
  const requestFor = (texts: Texts, { values }: Case): ChatRequest => {
    const request = {
      _protocol_version: 2,
      candidate: candidateOf(own, texts),
      example: columns.length > 0 ? values : undefined,
    };
    return { messages: [{ role: "user", content: JSON.stringify(request) }] };
  };
  return {
    columns,
    optional: columns,
    roles: new Map(Object.keys(own).map((name) => [name, "user"])),
    request: requestFor,
    run: (texts, on, { ask }) => ask(requestFor(texts, on)),
  };
}
