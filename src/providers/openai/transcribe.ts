import * as z from "zod";
import { messageOf, Stopped } from "../../base/problem";
import type { AdapterModel } from "../adapter";
import type { ProviderContext } from "../context";
import type { EndpointSource } from "../endpoint/endpoint";
import { connectionTo } from "../http/connection";
import { callErrorOf } from "../http/errors";
import { withClient } from "./client";

const TIMEOUT_MS = 120_000;
const replySchema = z.object({ text: z.string() });

/** The transcript of a WAV recording. */
export async function transcribe(
  { name: model, source, headers: own }: AdapterModel<EndpointSource>,
  audio: Uint8Array<ArrayBuffer>,
  context: ProviderContext,
): Promise<string> {
  const endpoint = await connectionTo(source, context, { headers: own });
  const signal = AbortSignal.any([context.signal, AbortSignal.timeout(TIMEOUT_MS)]);
  const form = new FormData();
  form.set("model", model);
  form.set("file", new Blob([audio], { type: "audio/wav" }), "comment.wav");
  // As bytes, the form can cross from the worker to the editor's own `fetch`.
  const encoded = new Response(form);
  const headers = { "content-type": encoded.headers.get("content-type") };
  const body = new Uint8Array(await encoded.arrayBuffer());
  const reply = await withClient(endpoint, { deployment: model }, (client) =>
    client.post<unknown>("/audio/transcriptions", { body, headers, signal }),
  ).catch((error: unknown) => {
    throw new Stopped(messageOf(callErrorOf(error, endpoint, model)));
  });
  const text = typeof reply === "string" ? reply : replySchema.safeParse(reply).data?.text;
  if (text === undefined)
    throw new Stopped(`${endpoint.baseUrl} gave no transcript. Name a speech model as burnish.transcriber.`);
  return text.trim();
}
