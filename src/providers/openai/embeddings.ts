import * as z from "zod";
import { CallError } from "../call-error";
import type { EndpointConnection } from "../http/connection";
import { callErrorOf, errorInBody } from "../http/errors";
import { inputTokensOf, type Provider } from "../provider";
import { cosinesOf } from "../shared/similarity";
import { withClient } from "./client";

const replySchema = z.object({
  data: z.array(z.object({ index: z.number().optional(), embedding: z.array(z.number()) })),
  usage: z.object({ prompt_tokens: z.number().optional() }).nullish(),
});

export function embeddingsProvider(model: string, endpoint: EndpointConnection): Provider {
  return {
    async complete(request, signal) {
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
