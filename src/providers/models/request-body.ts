import type { JsonObject } from "../../base/json";
import { Negotiation } from "../http/negotiation";
import { bodyFor } from "../http/provider";
import { chatBody, parametersOf, withExtra } from "../openai/body";
import { toolsOnWire } from "../openai/messages";
import type { ProviderRequest } from "../provider";
import { adapterOf } from "../registry";
import type { ModelSpec } from "../settings/resolve";

/** What a provider would send, for previews. Nothing here calls a model. */

/** The body of a run's first try, before the endpoint has refused a parameter or proved slow. */
export async function bodyOf(
  { name, source, stream = false }: ModelSpec,
  request: ProviderRequest,
): Promise<JsonObject> {
  const write = (await adapterOf(source).bodyWriter?.()) ?? chatBody;
  const endpoint = "baseUrl" in source ? source : {};
  const { body } = await bodyFor(write, request, {
    model: name,
    endpoint,
    negotiation: new Negotiation(),
    streams: stream,
  });
  return JSON.parse(JSON.stringify(body));
}

/** The keys of the body that hold schemas and their descriptions. Unlike the messages, these need no file to be read. */
export function schemasOf(request: ProviderRequest): { response_format: unknown; tools: unknown } {
  const { response_format, tools } = withExtra(
    { tools: toolsOnWire(request.tools), ...parametersOf(request, false) },
    request,
  );
  return { response_format, tools };
}
