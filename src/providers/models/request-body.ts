import { isObject, type Json, type JsonObject } from "../../base/json";
import { columnsWithDigits } from "../../base/large-integers";
import { Negotiation } from "../http/negotiation";
import { bodyFor } from "../http/provider";
import { chatBody } from "../openai/body";
import type { ProviderRequest } from "../provider";
import { adapterOf } from "../registry";
import type { ModelSpec } from "../settings/resolve";

/** What a provider would send, for previews. Nothing here calls a model. */

/**
 * The body of a run's first try, before the endpoint has refused a parameter or proved slow. An integer above 2⁵³ is
 * shown as a text.
 */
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
  return columnsWithDigits(JSON.parse(JSON.stringify(body)));
}

/** The keys that hold the messages, in any protocol. */
const MESSAGE_KEYS = ["messages", "input", "instructions", "system", "contents", "systemInstruction"];
/** Where the protocols have the response format and the tools. */
const SCHEMA_PATHS = [
  ["response_format"],
  ["text", "format"],
  ["output_config", "format"],
  ["generationConfig", "responseJsonSchema"],
  ["tools"],
];

/** A body's schemas by their paths, and its settings: all that is left without them, the messages and the model. */
export function partsOfBody(body: JsonObject): { schemas: [string, Json][]; settings: JsonObject } {
  const settings = structuredClone(
    Object.fromEntries(Object.entries(body).filter(([key]) => key !== "model" && !MESSAGE_KEYS.includes(key))),
  );
  const schemas = SCHEMA_PATHS.flatMap(([key = "", inner]): [string, Json][] => {
    const group = settings[key];
    const [holder, name] = inner === undefined ? [settings, key] : [isObject(group) ? group : {}, inner];
    const schema = holder[name];
    delete holder[name];
    if (holder === group && Object.keys(holder).length === 0) delete settings[key];
    return schema ? [[inner === undefined ? key : `${key}.${inner}`, schema]] : [];
  });
  return { schemas, settings };
}
