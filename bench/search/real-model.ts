import OpenAI from "openai";
import pLimit from "p-limit";
import { digest } from "../../src/base/digest";
import { Cache } from "../../src/engine/gate/cache";
import type { Reply } from "../../src/providers/provider";
import type { Chat, Upstream } from "./proxy";

export interface Endpoint {
  baseUrl: string;
  key: string | undefined;
  model: string;
  /** A small server is quickest with one call at a time, since each of its slots reads a prompt's prefix again. */
  atOnce: number;
}

/** A real model whose replies are kept in `store`, so that a repeat is quick. The proxy still counts them. */
export function realModel({ baseUrl, key, model, atOnce }: Endpoint, store: string): (seed: number) => Upstream {
  const client = new OpenAI({ baseURL: baseUrl, apiKey: key ?? "none" });
  const kept = new Cache(store);
  const limit = pLimit(atOnce);

  const ask = async ({ messages, temperature, maxTokens }: Chat): Promise<Reply> => {
    const { choices, usage } = await client.post<OpenAI.ChatCompletion>("/chat/completions", {
      body: { model, messages, temperature, max_tokens: maxTokens },
    });
    if (!choices[0] || !usage) throw new Error(`${baseUrl} gave no reply, or no count of its tokens.`);
    return {
      text: choices[0].message.content ?? "",
      cutOff: choices[0].finish_reason === "length",
      inputTokens: usage.prompt_tokens,
      outputTokens: usage.completion_tokens,
    };
  };

  return (seed) => {
    const asked = new Map<string, number>();
    return async (chat) => {
      const request = digest([model, chat.messages, chat.temperature, chat.maxTokens]);
      // A sampled reply belongs to one seed, and to the first, second or later time that its search asks.
      asked.set(request, (asked.get(request) ?? 0) + 1);
      const id = chat.temperature === 0 ? request : digest([request, seed, asked.get(request)]);
      const known = kept.get(id);
      if (known) return known;
      const reply = await limit(() => ask(chat));
      kept.put(id, reply);
      return reply;
    };
  };
}
