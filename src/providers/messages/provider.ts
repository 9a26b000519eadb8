import { exactJson } from "../../base/large-integers";
import type { AdapterModel } from "../adapter";
import type { ProviderContext } from "../context";
import type { EndpointSource } from "../endpoint/endpoint";
import { presetOf } from "../endpoint/presets";
import { connectionTo } from "../http/connection";
import { throughSdk } from "../http/exchange";
import type { BodySender } from "../http/protocol";
import { httpProvider } from "../http/provider";
import type { Provider } from "../provider";
import { messagesBody } from "./body";
import { clientFor } from "./client";
import { readMessage } from "./reply";

export async function messagesProvider(
  model: AdapterModel<EndpointSource>,
  context: ProviderContext,
  notify: (message: string) => void,
): Promise<Provider> {
  const { name, source, stream } = model;
  const endpoint = await connectionTo(source, context, model);
  const client = await clientFor(endpoint, context);
  const send: BodySender = (exact, { streams, signal, onHeaders, onText, onBody }) =>
    throughSdk(endpoint, { headers: client.headers, onHeaders, onBody }, async (fetch) => {
      // AWS's SDK signs the body that it writes itself, so a large integer cannot be put back into that afterwards.
      const body = presetOf(source.preset).cloud?.name === "aws" ? JSON.parse(exactJson(exact)) : exact;
      // `messages.create` would print a warning for each call to a model that is due to retire.
      const sent = (await client.with(fetch)).post("/v1/messages", { body, signal, stream: streams });
      return readMessage(await sent.asResponse(), onText);
    });
  return httpProvider(name, endpoint, { write: messagesBody, send, notify, stream });
}
