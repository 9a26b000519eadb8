import * as z from "zod";
import { digest } from "../../base/digest";
import type { JsonObject } from "../../base/json";
import { estimateTokens } from "../../base/text/tokens";
import type { Answer } from "../../providers/answer";
import { type ChatRequest, inputTokensOf, type Message } from "../../providers/provider";

/** Translates OpenAI's requests into Burnish's, and Burnish's answers into OpenAI's responses. */

export interface ProxiedRequest {
  chatRequest: ChatRequest;
  /** A body, or the events of a stream. */
  reply(answer: Answer): object | object[];
}

const json = z.record(z.string(), z.json());
const piece = z.union([
  z.object({ type: z.enum(["text", "input_text", "output_text"]), text: z.string() }),
  z
    .object({ type: z.literal("image_url"), image_url: z.object({ url: z.string() }) })
    .transform(({ image_url }) => ({ url: image_url.url, mime: "image" })),
  z
    .object({ type: z.literal("input_image"), image_url: z.string() })
    .transform(({ image_url }) => ({ url: image_url, mime: "image" })),
  z
    .object({ type: z.literal("file"), file: z.object({ file_data: z.string() }) })
    .transform(({ file }) => ({ url: file.file_data, mime: "application/pdf" })),
]);
const message = z
  .object({
    role: z.enum(["system", "developer", "user", "assistant", "tool"]),
    content: z.union([z.string().transform((text) => [{ text }]), z.array(piece)]).nullish(),
    tool_call_id: z.string().optional(),
    tool_calls: z
      .array(
        z.object({
          id: z.string(),
          function: z.object({ name: z.string(), arguments: z.string() }),
          extra_content: z.json().optional(),
        }),
      )
      .nullish(),
  })
  .transform(({ role, content, tool_call_id, tool_calls }): Message => {
    const pieces = (content ?? []).map((each) =>
      "text" in each
        ? each
        : {
            text: `[file#${digest(each.url).slice(0, 8)}]`,
            mime: each.mime,
            digest: digest(each.url),
            from: { url: each.url },
          },
    );
    const files = pieces.flatMap((each) => ("from" in each ? { ...each, mark: each.text } : []));
    return {
      role: role === "developer" ? "system" : role === "tool" ? "user" : role,
      content: pieces.map(({ text }) => text).join(""),
      ...(files.length > 0 && { files }),
      ...(role === "tool" && { answers: tool_call_id ?? "" }),
      ...(tool_calls?.length && {
        calls: tool_calls.map(({ id, function: { name, arguments: args }, extra_content: echo }) => ({
          id,
          name,
          args,
          echo,
        })),
      }),
    };
  });
const amount = z.number().nullish();
const sampling = { model: z.string().default(""), temperature: amount, top_p: amount };
const format = z.object({ name: z.string(), schema: json });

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

const ONLY_CHAT = "Burnish serves this only on Chat Completions";
const responsesSchema = z.object({
  ...sampling,
  instructions: z.string().nullish(),
  input: z.union([z.string().transform((content): Message[] => [{ role: "user", content }]), z.array(message)]),
  max_output_tokens: amount,
  text: z.object({ format: json.optional() }).nullish(),
  stream: z.literal(false, ONLY_CHAT).nullish(),
  tools: z.array(z.unknown()).max(0, ONLY_CHAT).nullish(),
  previous_response_id: z.null(ONLY_CHAT).optional(),
});

function parametersOf({
  temperature,
  top_p,
}: {
  temperature?: number | null;
  top_p?: number | null;
}): ChatRequest["parameters"] {
  return (temperature ?? top_p ?? undefined) === undefined
    ? undefined
    : { temperature: temperature ?? undefined, topP: top_p ?? undefined };
}

function chat(body: JsonObject): ProxiedRequest {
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
  const reply: ProxiedRequest["reply"] = ({ text, calls, cutOff }) => {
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

function responses(body: JsonObject): ProxiedRequest {
  const request = responsesSchema.parse(body);
  const system: Message[] = request.instructions ? [{ role: "system", content: request.instructions }] : [];
  const wanted = request.text?.format;
  const chatRequest: ChatRequest = {
    messages: [...system, ...request.input],
    format: format.safeParse(wanted).data,
    parameters: parametersOf(request),
    limit: request.max_output_tokens ?? undefined,
    extra: wanted?.type === "json_object" ? { response_format: wanted } : undefined,
  };
  const reply: ProxiedRequest["reply"] = ({ text, cutOff }) => {
    const status = cutOff ? "incomplete" : "completed";
    const [input_tokens, output_tokens] = [inputTokensOf(chatRequest), estimateTokens(text)];
    const output = [
      {
        id: "msg_burnish",
        type: "message",
        role: "assistant",
        status,
        content: [{ type: "output_text", text, annotations: [] }],
      },
    ];
    return {
      id: "resp_burnish",
      object: "response",
      created_at: 0,
      model: request.model,
      status,
      output,
      usage: { input_tokens, output_tokens, total_tokens: input_tokens + output_tokens },
    };
  };
  return { chatRequest, reply };
}

/** The handler for each path. A handler throws a `ZodError` on a request that it cannot serve. */
export const ROUTES: ReadonlyMap<string, (body: JsonObject) => ProxiedRequest> = new Map([
  ["/v1/chat/completions", chat],
  ["/v1/responses", responses],
]);
