import { Stream } from "openai/streaming";
import type { Posted } from "../endpoint/post";

/** The events of a streamed reply, as OpenAI's SDK reads them. */
export function eventsIn(response: Posted): AsyncIterable<unknown> {
  const quiet = { logLevel: "off" } as Parameters<typeof Stream.fromSSEResponse>[2];
  return Stream.fromSSEResponse(new Response(response.body), new AbortController(), quiet);
}
