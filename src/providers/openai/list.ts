import { APIError } from "openai";
import * as z from "zod";
import type { ModelListing } from "../endpoint/endpoint";
import { presetOf } from "../endpoint/presets";
import { clientFor, type EndpointConnection } from "./client";
import { callErrorOf } from "./errors";

export type { ModelListing };

const TIMEOUT_MS = 10_000;
/** An endpoint lists these beside its chat models. */
const NOT_FOR_CHAT = /embed|whisper|tts|dall-e|moderation|transcribe|realtime|image|audio/i;
const listSchema = z.object({ data: z.array(z.object({ id: z.string() })).nullable() });

export async function listModels(endpoint: EndpointConnection): Promise<ModelListing> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  try {
    const { listQuery: query, listPrefix } = presetOf(endpoint.preset);
    const listed = listSchema.safeParse(await clientFor(endpoint).get("/models", { query, signal })).data;
    if (!listed) return { failure: `${endpoint.baseUrl} gave no list of models.`, needsKey: false };
    const names = (listed.data ?? []).map(({ id }) => (listPrefix ? id.replace(listPrefix, "") : id));
    return { names: [...new Set(names)].filter((name) => !NOT_FOR_CHAT.test(name)).sort() };
  } catch (error) {
    if (signal.aborted) return { failure: `${endpoint.baseUrl} gave no answer in time.`, needsKey: false };
    if (error instanceof APIError && error.status === 404)
      return {
        failure: `${endpoint.baseUrl} gave no list of models. Its address usually ends in /v1.`,
        needsKey: false,
      };
    const failure = callErrorOf(error, endpoint, "");
    return { failure: failure.message, needsKey: failure.code === "bad-key" };
  }
}
