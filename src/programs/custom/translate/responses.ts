import * as z from "zod";
import type { JsonObject } from "../../../base/json";
import { estimateTokens } from "../../../base/text/tokens";
import { type ChatRequest, inputTokensOf, type Message } from "../../../providers/provider";
import { amount, format, json, message, parametersOf, sampling, type TranslatedRequest } from "./shared";

const item = z.union([
  z
    .object({ type: z.literal("function_call"), call_id: z.string(), name: z.string(), arguments: z.string() })
    .transform(
      ({ call_id: id, name, arguments: args }): Message => ({
        role: "assistant",
        content: "",
        calls: [{ id, name, args }],
      }),
    ),
  z
    .object({ type: z.literal("function_call_output"), call_id: z.string(), output: z.string() })
    .transform(({ call_id, output }): Message => ({ role: "user", content: output, answers: call_id })),
  message,
]);

const responsesSchema = z.object({
  ...sampling,
  instructions: z.string().nullish(),
  input: z.union([z.string().transform((content): Message[] => [{ role: "user", content }]), z.array(item)]),
  max_output_tokens: amount,
  text: z.object({ format: json.optional() }).nullish(),
  stream: z.boolean().nullish(),
  tools: z
    .array(
      z.object({
        type: z.literal("function", "only a function can be offered to another model"),
        name: z.string(),
        description: z
          .string()
          .nullish()
          .transform((text) => text ?? ""),
        parameters: json.default({ type: "object", properties: {} }),
      }),
    )
    .nullish(),
  tool_choice: z
    .union([
      z.string(),
      z.object({ name: z.string() }).transform(({ name }) => ({ type: "function", function: { name } })),
    ])
    .nullish(),
  previous_response_id: z.null("only OpenAI has the earlier response").optional(),
});

/** Responses has an item for each tool call, where other protocols have one message for all. */
function withCallsJoined(messages: readonly Message[]): Message[] {
  const joined: Message[] = [];
  for (const each of messages) {
    const last = joined.at(-1);
    if (each.calls && last?.role === "assistant") last.calls = [...(last.calls ?? []), ...each.calls];
    else joined.push({ ...each });
  }
  return joined;
}

/** Throws a `ZodError` on a request that cannot be translated. */
export function translatedResponses(body: JsonObject): TranslatedRequest {
  const request = responsesSchema.parse(body);
  const system: Message[] = request.instructions ? [{ role: "system", content: request.instructions }] : [];
  const wanted = request.text?.format;
  const tools = request.tools?.length ? request.tools.map(({ type, ...tool }) => tool) : undefined;
  const extra = {
    ...(wanted?.type === "json_object" && { response_format: wanted }),
    ...(tools && request.tool_choice && { tool_choice: request.tool_choice }),
  };
  const chatRequest: ChatRequest = {
    messages: [...system, ...withCallsJoined(request.input)],
    format: format.safeParse(wanted).data,
    parameters: parametersOf(request),
    limit: request.max_output_tokens ?? undefined,
    tools,
    extra: Object.keys(extra).length > 0 ? extra : undefined,
  };
  const reply: TranslatedRequest["reply"] = ({ text, calls = [], cutOff }) => {
    const status = cutOff ? "incomplete" : "completed";
    const [input_tokens, output_tokens] = [inputTokensOf(chatRequest), estimateTokens(text)];
    const part = { type: "output_text", text, annotations: [] };
    const said = { id: "msg_burnish", type: "message", role: "assistant", status, content: [part] };
    const output = [
      ...(text !== "" || calls.length === 0 ? [said] : []),
      ...calls.map(({ id, name, args }) => ({
        id: `fc_${id}`,
        type: "function_call",
        status,
        call_id: id,
        name,
        arguments: args,
      })),
    ];
    const response = {
      ...{ id: "resp_burnish", object: "response", created_at: 0, model: request.model, status, output },
      usage: { input_tokens, output_tokens, total_tokens: input_tokens + output_tokens },
    };
    if (!request.stream) return response;
    const ofText = { item_id: said.id, output_index: 0, content_index: 0 };
    const textEvents = [
      { type: "response.content_part.added", ...ofText, part: { ...part, text: "" } },
      { type: "response.output_text.delta", ...ofText, delta: text },
      { type: "response.content_part.done", ...ofText, part },
    ];
    return [
      { type: "response.created", response: { ...response, status: "in_progress", output: [] } },
      ...output.flatMap((each, output_index) => [
        { type: "response.output_item.added", output_index, item: each === said ? { ...said, content: [] } : each },
        ...(each === said ? textEvents : []),
        { type: "response.output_item.done", output_index, item: each },
      ]),
      { type: `response.${status}`, response },
    ].map((event, sequence_number) => ({ ...event, sequence_number }));
  };
  return { chatRequest, reply };
}
