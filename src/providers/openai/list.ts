import * as z from "zod";
import type { ProviderContext } from "../context";
import type { EndpointAddress, ModelListing } from "../endpoint/endpoint";
import { presetOf } from "../endpoint/presets";
import { connectionTo } from "../http/connection";
import { callErrorOf, HttpError } from "../http/errors";
import { withClient } from "./client";

const TIMEOUT_MS = 10_000;
/** An endpoint lists these beside its chat models. */
const NOT_FOR_CHAT = /embed|whisper|tts|dall-e|moderation|transcribe|realtime|image|audio/i;
const listSchema = z.object({ data: z.array(z.object({ id: z.string() })).nullable() });

export async function listModels(address: EndpointAddress, context: ProviderContext): Promise<ModelListing> {
  const { listQuery: query, listPrefix, cloud, label } = presetOf(address.preset);
  if (cloud) return { failure: `${label} lists its models only in its own console.`, needsKey: false };
  const endpoint = await connectionTo(address, context);
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  try {
    const listed = listSchema.safeParse(
      await withClient(endpoint, {}, (client) => client.get("/models", { query, signal })),
    ).data;
    if (!listed) return { failure: `${endpoint.baseUrl} gave no list of models.`, needsKey: false };
    const names = (listed.data ?? []).map(({ id }) => (listPrefix ? id.replace(listPrefix, "") : id));
    return { names: [...new Set(names)].filter((name) => !NOT_FOR_CHAT.test(name)).sort() };
  } catch (error) {
    if (signal.aborted) return { failure: `${endpoint.baseUrl} gave no answer in time.`, needsKey: false };
    if (error instanceof HttpError && error.status === 404)
      return {
        failure: `${endpoint.baseUrl} gave no list of models. Its address usually ends in /v1.`,
        needsKey: false,
      };
    const failure = callErrorOf(error, endpoint, "");
    return { failure: failure.message, needsKey: failure.code === "bad-key" };
  }
}
