import { chat } from "./chat";
import { fileIn, halves, nodesOf, refuseIf, refuseOpenInStrictMode, refuseToolNames, signatureOf } from "./rules";

/** OpenAI's Responses. It stores nothing, so reasoning comes back only in its encrypted form. */
export const responses = {
  route: /\/responses$/,
  keyIn: chat.keyIn,
  error: chat.error,

  read(body) {
    const { model, input, tools = [], text: { format } = {}, reasoning: { effort } = {} } = body;
    const reasons = /^gpt-5|next/.test(model);
    refuseIf(reasons && effort !== "none" && "temperature" in body, "Unsupported parameter: 'temperature'.", 400, {
      param: "temperature",
    });
    refuseIf(!reasons && body.include?.length > 0, "Encrypted content is not supported with this model.", 400, {
      param: "include",
    });
    refuseIf(body.max_output_tokens < 16, "Invalid 'max_output_tokens': integer below minimum value.");
    refuseToolNames(tools.map(({ name }) => name));
    for (const each of [format ?? {}, ...tools]) refuseOpenInStrictMode(each);
    const ofType = (wanted) => input.filter(({ type }) => type === wanted);
    const ids = (type) =>
      ofType(type)
        .map(({ call_id }) => call_id)
        .join();
    refuseIf(ids("function_call") !== ids("function_call_output"), "No tool output found for function call.");
    const thoughts = ofType("reasoning");
    refuseIf(
      thoughts.some((item) => !item.encrypted_content),
      "Item not found. Items are not persisted when `store` is false.",
      404,
    );
    refuseIf(
      reasons && ofType("function_call").some(({ id }) => id) && thoughts.length === 0,
      "Item of type 'function_call' was provided without its required 'reasoning' item.",
    );
    const parts = input.flatMap(({ content = "", output }) =>
      Array.isArray(content) ? content : { text: output ?? content },
    );
    return {
      model,
      stream: body.stream === true,
      encrypts: body.include?.includes("reasoning.encrypted_content"),
      text: (body.instructions ?? "") + parts.map(({ text = "" }) => text).join(""),
      system: body.instructions ?? input.find(({ role }) => role === "system")?.content,
      files: parts.flatMap((part) => (part.text === undefined ? fileIn(part.image_url ?? part.file_data) : [])),
      tools: tools.map(({ name }) => name),
      forcedTool: body.tool_choice?.name,
      results: ofType("function_call_output").map(({ output }) => output),
      reasoningBack: thoughts.map((item) => atob(item.encrypted_content).replace("signed ", "")),
      schema: format?.schema,
      effort,
      limit: body.max_output_tokens,
      temperature: body.temperature,
      marks: nodesOf(body).filter((node) => node.prompt_cache_breakpoint).length,
    };
  },

  write({ stream, encrypts }, { text, calls, reasoning, end, usage }) {
    const content = [{ type: "output_text", text, annotations: [] }];
    const response = {
      object: "response",
      status: end ? "incomplete" : "completed",
      error: null,
      incomplete_details: end ? { reason: end === "limit" ? "max_output_tokens" : "content_filter" } : null,
      output: [
        reasoning && {
          type: "reasoning",
          id: "rs_1",
          summary: [],
          encrypted_content: encrypts ? signatureOf(reasoning) : null,
        },
        text && { type: "message", id: "msg_1", role: "assistant", status: "completed", content },
        ...calls.map(([name, args], at) => ({
          type: "function_call",
          id: `fc_${at}`,
          call_id: `call_${at}`,
          name,
          arguments: JSON.stringify(args),
        })),
      ].filter(Boolean),
      usage: {
        input_tokens: usage.input,
        output_tokens: usage.output,
        input_tokens_details: { cached_tokens: usage.read, cache_write_tokens: usage.written },
        output_tokens_details: { reasoning_tokens: usage.reasoning },
      },
    };
    if (!stream) return response;
    return [
      { type: "response.created", response: { ...response, status: "in_progress", output: [], usage: null } },
      ...halves(text).map((delta) => ({ type: "response.output_text.delta", delta })),
      { type: `response.${response.status}`, response },
    ];
  },
  errorEvent: (message) => ({ type: "error", code: "server_error", message }),
};
