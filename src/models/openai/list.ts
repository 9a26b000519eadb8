import { APIError } from "openai";
import * as z from "zod";
import { clientFor, type Endpoint } from "./client";
import { callErrorOf } from "./errors";

/** What an endpoint offers, or why it does not say. */
export type Listing = { names: string[] } | { failure: string; needsKey: boolean };

const TIMEOUT_MS = 10_000;
/** An endpoint lists these beside its chat models. */
const NOT_FOR_CHAT = /embed|whisper|tts|dall-e|moderation|transcribe|realtime|image|audio/i;
const listSchema = z.object({ data: z.array(z.object({ id: z.string() })).nullable() });

export async function listModels(endpoint: Endpoint): Promise<Listing> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  try {
    const query = endpoint.preset === "anthropic" ? { limit: 1000 } : undefined;
    const listed = listSchema.safeParse(await clientFor(endpoint).get("/models", { query, signal })).data;
    if (!listed) return { failure: `${endpoint.baseUrl} gave no list of models.`, needsKey: false };
    // Gemini lists a model under a longer name than it is asked by.
    const names = (listed.data ?? []).map(({ id }) =>
      endpoint.preset === "gemini" ? id.replace(/^models\//, "") : id,
    );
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
