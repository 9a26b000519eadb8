import type { AdapterModel } from "../adapter";
import type { ProviderContext } from "../context";
import type { EndpointSource } from "../endpoint/endpoint";
import { connectionTo } from "../http/connection";
import type { BodySender } from "../http/protocol";
import { httpProvider } from "../http/provider";
import { withClient } from "../openai/client";
import type { Provider } from "../provider";
import { responsesBody } from "./body";
import { readResponse } from "./reply";

export async function responsesProvider(
  model: AdapterModel<EndpointSource>,
  context: ProviderContext,
  notify: (message: string) => void,
): Promise<Provider> {
  const { name, source, stream } = model;
  const endpoint = await connectionTo(source, context, model);
  const send: BodySender = (body, { signal, onHeaders, onText, onBody }) =>
    withClient(endpoint, { onHeaders, onBody }, async (client) =>
      readResponse(await client.post("/responses", { body, signal }).asResponse(), onText),
    );
  return httpProvider(name, endpoint, { write: responsesBody, send, notify, stream });
}
