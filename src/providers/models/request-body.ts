import type { JsonObject } from "../../base/json";
import { chatBody, parametersOf, withExtra } from "../openai/body";
import { toolsOnWire } from "../openai/messages";
import type { ProviderRequest } from "../provider";
import type { ModelSpec } from "../settings/resolve";

/** What a provider would send, for previews. Nothing here calls a model. */

/** The body of a run's first try, before the endpoint has refused a parameter or proved slow. */
export async function bodyOf({ name, stream = false }: ModelSpec, request: ProviderRequest): Promise<JsonObject> {
  return JSON.parse(JSON.stringify(await chatBody(name, request, parametersOf(request, stream))));
}

/** The keys of the body that hold schemas and their descriptions. Unlike the messages, these need no file to be read. */
export function schemasOf(request: ProviderRequest): { response_format: unknown; tools: unknown } {
  const { response_format, tools } = withExtra(
    { tools: toolsOnWire(request.tools), ...parametersOf(request, false) },
    request,
  );
  return { response_format, tools };
}
