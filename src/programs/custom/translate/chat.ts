import * as z from "zod";
import type { JsonObject } from "../../../base/json";
import { estimateTokens } from "../../../base/text/tokens";
import { type ChatRequest, inputTokensOf } from "../../../providers/provider";
import { amount, format, json, message, parametersOf, sampling, type TranslatedRequest } from "./shared";

const chatSchema = z.object({
  ...sampling,
  messages: z.array(message).min(1),
  max_tokens: amount,
  max_completion_tokens: amount,
  n: z.literal(1, "Burnish gives one choice").nullish(),
  stream: z.boolean().nullish(),
  tools: z
    .array(
      z.object({
        function: z.object({
          name: z.string(),
          description: z.string().default(""),
          parameters: json.default({ type: "object", properties: {} }),
        }),
      }),
    )
    .nullish(),
  response_format: json.nullish(),
});
/** Request fields that affect the reply, and are passed to the provider unchanged. */
const PASSED_ON = [
  "stop",
  "seed",
  "tool_choice",
  "parallel_tool_calls",
  "presence_penalty",
  "frequency_penalty",
  "reasoning_effort",
  "logit_bias",
];

/** A request with nothing else says the same once it is translated. */
const plainSchema = z.strictObject({
  ...Object.fromEntries(
    [...PASSED_ON, "model", "temperature", "top_p", "max_tokens"].map((key) => [key, z.json().optional()]),
  ),
  messages: z.array(z.strictObject({ role: z.enum(["system", "user", "assistant"]), content: z.string() })),
  stream: z.literal(false).optional(),
});

export const isPlainChat = (body: JsonObject): boolean => plainSchema.safeParse(body).success;

/** Throws a `ZodError` on a request that cannot be translated. */
export function translatedChat(body: JsonObject): TranslatedRequest {
  const request = chatSchema.parse(body);
  const schema = format.safeParse(request.response_format?.json_schema).data;
  const passed = Object.entries(body).filter(
    ([key, value]) => value !== null && (PASSED_ON.includes(key) || (key === "response_format" && !schema)),
  );
  const chatRequest: ChatRequest = {
    messages: request.messages,
    format: schema,
    parameters: parametersOf(request),
    limit: request.max_completion_tokens ?? request.max_tokens ?? undefined,
    tools: request.tools?.map((tool) => tool.function),
    extra: passed.length > 0 ? Object.fromEntries(passed) : undefined,
  };
  const reply: TranslatedRequest["reply"] = ({ text, calls, cutOff }) => {
    const tool_calls = calls?.map(({ id, name, args, echo }, index) => ({
      index,
      id,
      type: "function",
      function: { name, arguments: args },
      extra_content: echo,
    }));
    const said = { role: "assistant", content: calls ? text || null : text, tool_calls };
    const finish_reason = cutOff ? "length" : calls ? "tool_calls" : "stop";
    const [prompt_tokens, completion_tokens] = [inputTokensOf(chatRequest), estimateTokens(text)];
    const head = {
      id: "chatcmpl-burnish",
      created: 0,
      model: request.model,
      usage: { prompt_tokens, completion_tokens, total_tokens: prompt_tokens + completion_tokens },
    };
    if (!request.stream)
      return { ...head, object: "chat.completion", choices: [{ index: 0, message: said, finish_reason }] };
    const chunk = (delta: object, finish: string | null): object => ({
      ...head,
      object: "chat.completion.chunk",
      choices: [{ index: 0, delta, finish_reason: finish }],
    });
    return [chunk(said, null), chunk({}, finish_reason)];
  };
  return { chatRequest, reply };
}
