import * as z from "zod";
import { messageOf, Stopped } from "../../base/problem";
import { clientFor, type EndpointConnection } from "./client";
import { callErrorOf } from "./errors";

const TIMEOUT_MS = 120_000;
const replySchema = z.object({ text: z.string() });

/** The transcript of a WAV recording. */
export async function transcribe(
  audio: Uint8Array<ArrayBuffer>,
  model: string,
  endpoint: EndpointConnection,
  stop: AbortSignal,
): Promise<string> {
  const signal = AbortSignal.any([stop, AbortSignal.timeout(TIMEOUT_MS)]);
  const form = new FormData();
  form.set("model", model);
  form.set("file", new Blob([audio], { type: "audio/wav" }), "comment.wav");
  // As bytes, the form can cross from the worker to the editor's own `fetch`.
  const encoded = new Response(form);
  const headers = { "content-type": encoded.headers.get("content-type") };
  const body = new Uint8Array(await encoded.arrayBuffer());
  const reply = await clientFor(endpoint, model)
    .post<unknown>("/audio/transcriptions", { body, headers, signal })
    .catch((error: unknown) => {
      throw new Stopped(messageOf(callErrorOf(error, endpoint, model)));
    });
  const text = typeof reply === "string" ? reply : replySchema.safeParse(reply).data?.text;
  if (text === undefined)
    throw new Stopped(`${endpoint.baseUrl} gave no transcript. Name a speech model as burnish.transcriber.`);
  return text.trim();
}
