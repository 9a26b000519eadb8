import type {
  ResponseCreateParamsBase,
  ResponseFormatTextConfig,
  ResponseInputContent,
} from "openai/resources/responses/responses";
import { type MessagePiece, PDF, piecesOf, prefixEndIn, urlOf } from "../http/content";
import { mergedWith, type NativeSettings, nativeSettingsOf, unlessEmpty } from "../http/native-settings";
import type { BodyWriter } from "../http/protocol";
import { reasoningOf } from "../http/reasoning";
import { cacheMarkFor } from "../openai/cache-mark";
import { responseFormat } from "../openai/response-format";
import type { Message } from "../provider";

const FORMAT = { name: "text.format", alias: /json_schema|response_format/ };
const ENCRYPTED_REASONING = { name: "include", alias: /encrypted.content/i, remedy: null };

/** The body of a Responses request. */
export const responsesBody: BodyWriter = async (request, options) => {
  const { model, negotiation, streams } = options;
  const { messages, tools = [], sharedPrefix } = request;
  const settings = nativeSettingsOf(request, negotiation);
  const { toolChoice, format } = settings;
  const { verbosity, ...extra } = settings.extra;
  const [first] = messages;
  const hasInstructions = first?.instructions === true && messages.length > 1;
  // A block of `instructions` cannot be marked.
  const mark = hasInstructions && sharedPrefix?.message === 0 ? undefined : cacheMarkFor(request, options);
  const items = await Promise.all(
    messages.map((message, at) => itemsOf(message, mark && prefixEndIn(at, sharedPrefix), mark?.onBlock)),
  );
  const body: Omit<ResponseCreateParamsBase, "input"> & { input: unknown[] } = {
    model,
    instructions: hasInstructions ? first.content : undefined,
    input: items.slice(hasInstructions ? 1 : 0).flat(),
    // Without `strict`, Responses makes a tool strict where it can, and Chat Completions does not.
    tools:
      tools.length > 0
        ? tools.map(({ strict = false, ...tool }) => ({ type: "function", ...tool, strict }))
        : undefined,
    tool_choice: typeof toolChoice === "object" ? { type: "function", ...toolChoice } : toolChoice,
    parallel_tool_calls: settings.parallelToolCalls,
    max_output_tokens: settings.maxTokens,
    top_p: negotiation.offer("top_p", settings.topP),
    temperature: negotiation.offer("temperature", settings.temperature),
    text: unlessEmpty({ format: negotiation.offer(FORMAT, format && formatOf(format)) }),
    reasoning: unlessEmpty({ effort: negotiation.offer("reasoning.effort", settings.effort) }),
    // A stored response would keep the cases at the provider, and would not be there for a run that uses the cache.
    store: negotiation.offer({ name: "store", remedy: null }, false),
    include:
      tools.length > 0 ? negotiation.offer(ENCRYPTED_REASONING, ["reasoning.encrypted_content" as const]) : undefined,
    stream: streams || undefined,
    ...mark?.inBody,
  };
  return mergedWith(mergedWith(body, verbosity ? { text: { verbosity } } : {}), extra);
};

function formatOf(format: NonNullable<NativeSettings["format"]>): ResponseFormatTextConfig {
  if (format === "json_object") return { type: format };
  const { schema = {}, ...rest } = responseFormat(format).json_schema;
  return { type: "json_schema", ...rest, schema };
}

async function itemsOf(
  message: Message,
  prefixEnd: number | undefined,
  cacheMark: object | undefined,
): Promise<unknown[]> {
  const { developer, content, calls, answers, files } = message;
  const role = developer ? "developer" : message.role;
  const turn = reasoningOf(message, "responses");
  if (Array.isArray(turn)) return turn;
  if (answers !== undefined) return [{ type: "function_call_output", call_id: answers, output: content }];
  if (calls)
    return [
      ...(content === "" ? [] : [{ type: "message", role, content }]),
      ...calls.map(({ id, name, args }) => ({ type: "function_call", call_id: id, name, arguments: args })),
    ];
  // llama.cpp takes an assistant's message only with its type.
  if (role === "assistant") return [{ type: "message", role, content }];
  if (!files && prefixEnd === undefined) return [{ role, content }];
  return [{ role, content: (await piecesOf(message, prefixEnd)).map((piece) => contentOf(piece, cacheMark)) }];
}

function contentOf(piece: MessagePiece, cacheMark: object | undefined): ResponseInputContent {
  if (piece.type === "text") return { type: "input_text", text: piece.text, ...(piece.endsPrefix && cacheMark) };
  if (piece.mime !== PDF) return { type: "input_image", image_url: urlOf(piece), detail: "auto" };
  return piece.type === "url"
    ? { type: "input_file", file_url: piece.url }
    : { type: "input_file", filename: "document.pdf", file_data: urlOf(piece) };
}
