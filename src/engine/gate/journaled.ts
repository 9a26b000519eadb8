import type { EventOf, RunEvent } from "../../runs/events";

export type Journaled = EventOf<"call" | "call-failed">;

/**
 * What a resumed run takes from its journal, by request. Failures count too, or the run would take another course than
 * it did, except failures that no decision rests on yet. So the calls that stopped the run get another try.
 */
export function journaledCalls(events: readonly RunEvent[]): Map<string, Journaled> {
  const calls = new Map<string, Journaled>();
  let sinceAnswer: Journaled[] = [];
  let sinceDecision: Journaled[] = [];
  const retry = (failures: readonly Journaled[]): void => {
    for (const failure of failures) if (calls.get(failure.request) === failure) calls.delete(failure.request);
  };
  for (const event of events) {
    if (event.type === "call" || event.type === "call-failed") calls.set(event.request, event);
    if (event.type === "call-failed") for (const failures of [sinceAnswer, sinceDecision]) failures.push(event);
    if (event.type === "call") sinceAnswer = [];
    if (event.type === "rated" || event.type === "searched") [sinceAnswer, sinceDecision] = [[], []];
    if (event.type === "resumed") retry(sinceAnswer);
    if (event.type === "ended" && (event.cause?.by === "errors" || event.status === "failed"))
      retry(
        event.status === "failed" ? [...calls.values()].filter(({ type }) => type === "call-failed") : sinceDecision,
      );
  }
  retry(sinceAnswer);
  return calls;
}
