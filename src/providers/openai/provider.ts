import type { AdapterModel } from "../adapter";
import type { ProviderContext } from "../context";
import type { EndpointSource } from "../endpoint/endpoint";
import { connectionTo } from "../http/connection";
import { withBodySeen } from "../http/exchange";
import type { BodySender } from "../http/protocol";
import { httpProvider } from "../http/provider";
import type { Provider } from "../provider";
import { chatBody } from "./body";
import { chatRoute } from "./client";
import { embeddingsProvider } from "./embeddings";
import { readReply } from "./reply";

export async function openAiProvider(
  model: AdapterModel<EndpointSource>,
  context: ProviderContext,
  notify: (message: string) => void,
): Promise<Provider> {
  const { name, source, stream, embeds } = model;
  const endpoint = await connectionTo(source, context, model);
  if (embeds) return embeddingsProvider(name, endpoint);
  const post = chatRoute(endpoint, name, context.post);
  const send: BodySender = async (body, { signal, onHeaders, onText, onBody }) => {
    const response = await post(body, signal);
    onHeaders(response.headers);
    return readReply(onBody ? await withBodySeen(response, onBody) : response, onText);
  };
  return httpProvider(name, endpoint, { write: chatBody, send, notify, stream });
}
