import * as z from "zod";
import { isObject, type JsonObject } from "../../base/json";
import type { ChatRequest, ProviderRequest } from "../provider";
import { OPTION_KEYS, type RequestSettings } from "../settings/options";
import { LIMIT_KEYS } from "../settings/reply-limit";
import type { Negotiation } from "./negotiation";
import type { WireBody } from "./protocol";

/**
 * A request's settings, for a protocol other than Chat Completions. Call sites, front matter and users' programs all
 * give `extra` under Chat Completions' keys, so those with a meaning in every protocol are read here.
 */
export interface NativeSettings {
  temperature?: number;
  topP?: number;
  maxTokens?: number;
  stop?: string[];
  effort?: RequestSettings["reasoningEffort"];
  format?: ChatRequest["format"] | "json_object";
  toolChoice?: "auto" | "none" | "required" | { name: string };
  parallelToolCalls?: boolean;
  /** The keys of `extra` that are left. */
  extra: JsonObject;
}

const named = z.object({ name: z.string() });
const toolChoice = z.union([
  z.enum(["auto", "none", "required"]),
  z.object({ type: z.literal("function"), function: named }).transform((choice) => choice.function),
]);
const responseFormat = z.union([
  z.object({ type: z.literal("text") }).transform(() => undefined),
  z.object({ type: z.literal("json_object") }).transform(({ type }) => type),
  z
    .object({
      json_schema: named.extend({
        schema: z.record(z.string(), z.json()),
        description: z.string().optional(),
        strict: z.boolean().nullable().default(null),
      }),
    })
    .transform(({ json_schema }) => json_schema),
]);

export function nativeSettingsOf(request: ProviderRequest, negotiation: Negotiation): NativeSettings {
  const { settings = {} } = request;
  const { stream, ...extra } = { ...request.extra, ...settings.extra };
  /** A value that this cannot read is in the protocol's own form, and stays in `extra`. A null removes the setting. */
  function take<T>(key: string, schema: z.ZodType<T>, otherwise?: T): T | undefined {
    const read = key in extra ? schema.nullable().safeParse(extra[key]) : undefined;
    if (!read?.success) return otherwise;
    delete extra[key];
    return read.data ?? undefined;
  }
  const ownFormat = settings.responseFormat === "text" ? undefined : (settings.responseFormat ?? request.format);
  const stop = take("stop", OPTION_KEYS.stop, settings.stop);
  const tools = {
    toolChoice: take("tool_choice", toolChoice),
    parallelToolCalls: take("parallel_tool_calls", z.boolean()),
  };
  const read = {
    temperature: take("temperature", z.number(), request.temperature),
    topP: take("top_p", z.number(), request.topP),
    stop: stop === undefined ? undefined : [stop].flat(),
    effort: take("reasoning_effort", OPTION_KEYS.reasoningEffort, settings.reasoningEffort),
    format: take<NativeSettings["format"]>("response_format", responseFormat, ownFormat),
  };
  // The request's limit already allows for one in `extra`.
  for (const key of LIMIT_KEYS) delete extra[key];
  if (!request.tools?.length && !extra.tools) delete extra.tool_choice;
  // A program wrote its keys for another protocol, so the model may refuse them.
  for (const key of Object.keys(extra))
    if (!(key in (settings.extra ?? {})) && negotiation.offer(key, extra[key]) === undefined) delete extra[key];
  return { ...read, ...((request.tools?.length || extra.tools) && tools), maxTokens: request.maxTokens, extra };
}

/** Merges `extra` into a body, also within the objects that group settings. A null removes the key. */
export function mergedWith(body: object, extra: JsonObject): WireBody {
  const merged: WireBody = { ...body };
  for (const [key, value] of Object.entries(extra)) {
    const own = merged[key];
    if (value === null) delete merged[key];
    // An object with a `type` is one value, such as a format or a choice of tool.
    else merged[key] = isObject(own) && isObject(value) && !("type" in value) ? mergedWith(own, value) : value;
  }
  return merged;
}

/** The object, unless it has no value at all. */
export function unlessEmpty<T extends object>(group: T): T | undefined {
  return Object.values(group).some((value) => value !== undefined) ? group : undefined;
}
