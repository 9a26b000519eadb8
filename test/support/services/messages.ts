import { halves, nodesOf, refuseIf, refuseToolNames, signatureOf } from "./rules";

const UNSUPPORTED = ["minimum", "maximum", "multipleOf", "minLength", "maxLength", "maxItems"];
const KINDS = { 401: "authentication_error", 429: "rate_limit_error", 529: "overloaded_error" };

const blocksOf = (content = []) => (typeof content === "string" ? [{ type: "text", text: content }] : content);

/** Anthropic's Messages, also at the routes that Bedrock and Vertex AI give it. */
export const messages = {
  route: /\/v1\/messages$|\/invoke(?:-with-response-stream)?$|:(?:streamR|r)awPredict$/,
  keyIn: (headers) => headers["x-api-key"] ?? headers.authorization?.replace("Bearer ", ""),
  error: (status, message) => ({ type: "error", error: { type: KINDS[status] ?? "invalid_request_error", message } }),
  /** The SDK's types have lost the sampling settings, which models before 4.7 still take. A cloud has the model in its path. */
  typed: ({ temperature, top_p, top_k, anthropic_version, ...body }) =>
    anthropic_version ? { model: "", ...body } : body,

  read(body, { url, headers }) {
    const { messages: turns, tools = [], thinking, output_config: { effort, format } = {} } = body;
    const model = body.model ?? decodeURIComponent(/\/models?\/([^/:]+)/.exec(url)[1]);
    const [isOld, thinks] = [/4-5/.test(model), thinking !== undefined && thinking.type !== "disabled"];
    refuseIf(!headers["anthropic-version"] && !body.anthropic_version, "anthropic-version: header is required");
    refuseIf(thinks && (body.temperature ?? 1) !== 1, "`temperature` may only be set to 1 when thinking is enabled.");
    refuseIf(/opus-4-[78]/.test(model) && "temperature" in body, "`temperature` is deprecated for this model.");
    refuseIf(
      (isOld || model === "claude-by-alias") && thinking?.type === "adaptive",
      "adaptive thinking is not supported on this model",
    );
    refuseIf(isOld && effort, "This model does not support the effort parameter.");
    refuseIf(thinking?.budget_tokens >= body.max_tokens, "`max_tokens` must be greater than `thinking.budget_tokens`.");
    refuseToolNames(tools.map(({ name }) => name));
    for (const node of nodesOf(format?.schema)) {
      refuseIf(
        UNSUPPORTED.some((key) => key in node),
        "output_config.format.schema: this property is not supported",
      );
      refuseIf(
        node.type === "object" && node.additionalProperties !== false,
        "output_config.format.schema: it must be closed",
      );
    }
    const blocks = [...blocksOf(body.system), ...turns.flatMap(({ content }) => blocksOf(content))];
    const ofType = (wanted, among = blocks) => among.filter(({ type }) => type === wanted);
    refuseIf(
      ofType("text").some(({ text }) => text.trim() === ""),
      "text content blocks must contain non-whitespace text",
    );
    refuseIf(turns.length === 0 || turns[0].role === "system", "messages: at least one message is required");
    for (const [at, { content }] of turns.entries()) {
      const used = ofType("tool_use", blocksOf(content)).map(({ id }) => id);
      const answered = ofType("tool_result", blocksOf(turns[at + 1]?.content)).map(({ tool_use_id }) => tool_use_id);
      refuseIf(
        used.join() !== answered.join(),
        "`tool_use` ids were found without `tool_result` blocks immediately after",
      );
      refuseIf(
        used.some((id) => !/^[\w-]+$/.test(id)),
        "tool_use.id: String should match pattern",
      );
    }
    refuseIf(
      ofType("thinking").some((block) => block.signature !== signatureOf(block.thinking)),
      "Invalid `signature` in `thinking` block",
    );
    const marked = blocks.flatMap((block, at) => (block.cache_control ? at : []));
    refuseIf(marked.length > 4, "A maximum of 4 blocks with cache_control may be provided.");
    const textOf = (some) => some.map(({ text, content }) => text ?? content ?? "").join("");
    return {
      model,
      stream: body.stream === true || url.endsWith("-stream"),
      text: textOf(blocks),
      system: body.system,
      files: blocks.flatMap(({ source }) => (source ? { mime: source.media_type, data: source.data } : [])),
      tools: tools.map(({ name }) => name),
      forcedTool: body.tool_choice?.name,
      results: ofType("tool_result").map(({ content }) => content),
      reasoningBack: ofType("thinking").map((block) => block.thinking),
      schema: format?.schema,
      effort: thinks ? (effort ?? thinking.budget_tokens) : undefined,
      limit: body.max_tokens,
      temperature: body.temperature,
      marks: marked.length,
      /** All that comes before the last mark, which is what Anthropic caches. */
      prefix: marked.length > 0 ? textOf(blocks.slice(0, marked.at(-1) + 1)) : undefined,
    };
  },

  write({ stream }, { text, calls, reasoning, end, usage }) {
    const content = [
      reasoning && { type: "thinking", thinking: reasoning, signature: signatureOf(reasoning) },
      text && { type: "text", text, citations: null },
      ...calls.map(([name, input], at) => ({
        type: "tool_use",
        id: `toolu_${at}`,
        name,
        input,
        caller: { type: "direct" },
      })),
    ].filter(Boolean);
    const stop_reason =
      { limit: "max_tokens", filtered: "refusal" }[end] ?? (calls.length > 0 ? "tool_use" : "end_turn");
    const input = {
      input_tokens: usage.input - usage.read - usage.written,
      cache_read_input_tokens: usage.read,
      cache_creation_input_tokens: usage.written,
    };
    const output = { output_tokens: usage.output, output_tokens_details: { thinking_tokens: usage.reasoning } };
    const message = {
      id: "msg_1",
      type: "message",
      role: "assistant",
      content,
      stop_reason,
      usage: { ...input, ...output },
    };
    if (!stream) return message;
    const inPieces = {
      thinking: (block) => [
        { thinking: "", signature: "" },
        ...halves(block.thinking).map((thinking) => ({ type: "thinking_delta", thinking })),
        { type: "signature_delta", signature: block.signature },
      ],
      text: (block) => [{ text: "" }, ...halves(block.text).map((text) => ({ type: "text_delta", text }))],
      tool_use: (block) => [
        { input: {} },
        ...halves(JSON.stringify(block.input)).map((partial_json) => ({ type: "input_json_delta", partial_json })),
      ],
    };
    return [
      {
        type: "message_start",
        message: { ...message, content: [], stop_reason: null, usage: { ...input, output_tokens: 1 } },
      },
      ...content.flatMap((block, index) => {
        const [empty, ...deltas] = inPieces[block.type](block);
        return [
          { type: "content_block_start", index, content_block: { ...block, ...empty } },
          ...deltas.map((delta) => ({ type: "content_block_delta", index, delta })),
          { type: "content_block_stop", index },
        ];
      }),
      { type: "message_delta", delta: { stop_reason }, usage: output },
      { type: "message_stop" },
    ];
  },
  errorEvent: (message) => messages.error(529, message),
};
