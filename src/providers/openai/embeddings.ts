import * as z from "zod";
import { asText, isObject, type Json, type JsonObject } from "../../base/json";
import { CallError } from "../call-error";
import type { EndpointConnection } from "../http/connection";
import { callErrorOf, errorInBody } from "../http/errors";
import { type ChatRequest, inputTokensOf, type Provider, type Reply } from "../provider";
import { packedBody } from "../shared/packed-body";
import { cosinesOf } from "../shared/similarity";
import { withClient } from "./client";

const replySchema = z.object({
  data: z.array(z.object({ index: z.number().optional(), embedding: z.array(z.number()) })),
  usage: z.object({ prompt_tokens: z.number().optional() }).nullish(),
});

export function embeddingsProvider(model: string, endpoint: EndpointConnection): Provider {
  return {
    async complete(request, signal) {
      if (request.relayed) return relayed(request.relayed.body, request, endpoint, signal);
      const input = request.messages.map(({ content }) => content);
      try {
        const body = await withClient(endpoint, { deployment: model }, (client) =>
          client.post<unknown>("/embeddings", { body: { model, input, encoding_format: "float" }, signal }),
        );
        const reply = replySchema.safeParse(body).data;
        if (reply?.data.length !== input.length)
          throw (
            errorInBody(body) ??
            new CallError(
              "fatal",
              `${endpoint.baseUrl} gave no embeddings for "${model}". Name an embedding model as the suite's "embedder".`,
            )
          );
        const vectors = reply.data.sort((a, b) => (a.index ?? 0) - (b.index ?? 0)).map(({ embedding }) => embedding);
        return {
          text: cosinesOf(vectors),
          cutOff: false,
          inputTokens: reply.usage?.prompt_tokens ?? inputTokensOf(request),
          outputTokens: 0,
        };
      } catch (error) {
        throw callErrorOf(error, endpoint, model);
      }
    },
  };
}

/** A program's own request keeps its model, since its vectors must be like those of its index. */
async function relayed(
  body: JsonObject,
  request: ChatRequest,
  endpoint: EndpointConnection,
  signal: AbortSignal,
): Promise<Reply> {
  const model = asText(body.model ?? "");
  try {
    const reply = await withClient(endpoint, { deployment: model }, (client) =>
      client.post<Json>("/embeddings", { body, signal }),
    );
    const failure = errorInBody(reply);
    if (failure) throw failure;
    const inputTokens =
      replySchema.shape.usage.safeParse(isObject(reply) && reply.usage).data?.prompt_tokens ?? inputTokensOf(request);
    return { text: "", body: packedBody(JSON.stringify(reply)), cutOff: false, inputTokens, outputTokens: 0 };
  } catch (error) {
    throw callErrorOf(error, endpoint, model);
  }
}
