import type { Case } from "../cases/case";
import type { Texts } from "../prompts/part";
import type { ChatRequest } from "../providers/provider";
import type { Program } from "./program";

/** Sends the candidate itself to an evaluator, in optimize-anything's protocol. Several parts are sent as a map. */
export function evaluatorCall(own: Texts, columns: readonly string[]): Program {
  const requestFor = (texts: Texts, { values }: Case): ChatRequest => {
    const all = { ...own, ...texts };
    const [only, another] = Object.values(all);
    const request = {
      _protocol_version: 2,
      candidate: another === undefined ? only : all,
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
