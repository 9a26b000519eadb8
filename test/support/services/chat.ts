import { fileIn, halves, nodesOf, refuseIf, refuseOpenInStrictMode, refuseToolNames, signatureOf } from "./rules";

/** Chat Completions, as OpenAI serves it. A model named after DeepSeek or with a slash is served as DeepSeek and OpenRouter do. */

const reasoningFor = (model, reasoning) =>
  model.includes("/")
    ? { reasoning_details: [{ type: "reasoning.text", index: 0, text: reasoning, signature: signatureOf(reasoning) }] }
    : { reasoning_content: reasoning };

export const chat = {
  route: /\/chat\/completions$/,
  keyIn: (headers) => headers["api-key"] ?? headers.authorization?.replace("Bearer ", ""),
  error: (_, message, detail) => ({ error: { message, type: "invalid_request_error", ...detail } }),
  /** The body without what other makers add to the protocol. */
  typed: (body) =>
    JSON.parse(
      JSON.stringify(body, (key, value) =>
        /^(?:reasoning_(?:content|details)|cache_control)$/.test(key) ? undefined : value,
      ),
    ),

  read(body) {
    const { model, messages, tools = [], response_format: format, reasoning_effort: effort } = body;
    refuseIf(
      /-(?:pro|codex)$/.test(model),
      "This model is only supported in v1/responses and not in v1/chat/completions.",
      404,
    );
    refuseIf(
      /5\.6|next/.test(model) && tools.length > 0 && effort !== "none",
      `Function tools with reasoning_effort are not supported for ${model} in /v1/chat/completions. To use function tools, use /v1/responses or set reasoning_effort to 'none'.`,
      400,
      { param: "reasoning_effort" },
    );
    refuseToolNames(tools.map((tool) => tool.function.name));
    for (const each of [format?.json_schema ?? {}, ...tools.map((tool) => tool.function)]) refuseOpenInStrictMode(each);
    const turns = messages.filter(({ tool_calls }) => tool_calls);
    const parts = messages.flatMap(({ content }) => (Array.isArray(content) ? content : { text: content ?? "" }));
    return {
      model,
      stream: body.stream === true,
      text: parts.map(({ text = "" }) => text).join(""),
      system: messages.find(({ role }) => role === "system")?.content,
      files: parts.flatMap((part) =>
        part.text === undefined ? fileIn(part.image_url?.url ?? part.file.file_data) : [],
      ),
      tools: tools.map((tool) => tool.function.name),
      forcedTool: body.tool_choice?.function?.name,
      results: messages.filter(({ role }) => role === "tool").map(({ content }) => content),
      reasoningBack: turns.flatMap(({ reasoning_content, reasoning_details: [detail] = [] }) => {
        refuseIf(detail && detail.signature !== signatureOf(detail.text), "The reasoning's signature is wrong.");
        return reasoning_content ?? detail?.text ?? [];
      }),
      schema: format?.json_schema?.schema,
      effort,
      limit: body.max_tokens ?? body.max_completion_tokens,
      temperature: body.temperature,
      marks: nodesOf(body).filter((node) => node.prompt_cache_breakpoint ?? node.cache_control).length,
    };
  },

  write({ model, stream }, { text, calls, reasoning, end, usage }) {
    const tool_calls = calls.map(([name, args], index) => ({
      ...(stream && { index }),
      id: `call_${index}`,
      type: "function",
      function: { name, arguments: JSON.stringify(args) },
    }));
    const finish_reason =
      { limit: "length", filtered: "content_filter" }[end] ?? (calls.length > 0 ? "tool_calls" : "stop");
    const counts = {
      prompt_tokens: usage.input,
      completion_tokens: usage.output,
      total_tokens: usage.input + usage.output,
      prompt_tokens_details: { cached_tokens: usage.read, cache_write_tokens: usage.written },
      completion_tokens_details: { reasoning_tokens: usage.reasoning },
    };
    const called = calls.length > 0 && { tool_calls };
    const thought = reasoning && reasoningFor(model, reasoning);
    if (!stream)
      return {
        choices: [{ index: 0, finish_reason, message: { role: "assistant", content: text, ...thought, ...called } }],
        usage: counts,
      };
    const thoughts = (reasoning ? halves(reasoning) : []).map((piece, at) =>
      thought.reasoning_details
        ? {
            reasoning_details: [
              { ...thought.reasoning_details[0], text: piece, signature: at === 1 ? signatureOf(reasoning) : null },
            ],
          }
        : { reasoning_content: piece },
    );
    return [
      ...[...thoughts, ...halves(text).map((content) => ({ content })), { ...called }].map((delta) => ({
        choices: [{ index: 0, delta }],
      })),
      { choices: [{ index: 0, delta: {}, finish_reason }], usage: counts },
    ];
  },
  errorEvent: (message) => ({ error: { message, code: 503 } }),
};
