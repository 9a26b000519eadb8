import { halves, refuseIf, signatureOf } from "./rules";

/** Gemini's own protocol, also at the route that Vertex AI gives it. */
export const gemini = {
  route: /\/models\/[^/]+:(?:streamG|g)enerateContent$/,
  keyIn: (headers) => headers["x-goog-api-key"] ?? headers.authorization?.replace("Bearer ", ""),
  error: (code, message) => ({ error: { code, message, status: "INVALID_ARGUMENT" } }),

  read(
    {
      contents,
      systemInstruction,
      tools: [{ functionDeclarations = [] } = {}] = [],
      toolConfig,
      generationConfig = {},
    },
    { url },
  ) {
    const [, model, method] = /\/models\/([^/]+):(\w+)/.exec(url);
    const { thinkingConfig: { thinkingLevel, thinkingBudget } = {}, responseJsonSchema: schema } = generationConfig;
    refuseIf(contents.length === 0, "contents is not specified");
    refuseIf(
      contents.some(({ role }) => role !== "user" && role !== "model"),
      "Please use a valid role: user, model.",
    );
    refuseIf(thinkingLevel && model.includes("2.5"), "Thinking level is not supported for this model.");
    refuseIf(
      schema && generationConfig.responseMimeType !== "application/json",
      "A schema needs a response_mime_type.",
    );
    for (const [at, { parts }] of contents.entries()) {
      const called = parts.filter((part) => part.functionCall);
      const answered = contents[at + 1]?.parts.flatMap((part) => part.functionResponse?.name ?? []) ?? [];
      refuseIf(
        called.map((part) => part.functionCall.name).join() !== answered.join(),
        "Please ensure that the number of function response parts is equal to the number of function call parts.",
      );
      refuseIf(
        model.includes("gemini-3") && called[0] && !called[0].thoughtSignature,
        "Function call is missing a thought_signature.",
      );
    }
    const parts = [...(systemInstruction?.parts ?? []), ...contents.flatMap((content) => content.parts)];
    const results = parts.flatMap((part) => part.functionResponse?.response.output ?? []);
    return {
      model,
      stream: method.startsWith("stream"),
      text: parts.map(({ text = "" }) => text).join("") + results.join(""),
      system: systemInstruction?.parts[0].text,
      files: parts.flatMap(({ inlineData: file }) => (file ? { mime: file.mimeType, data: file.data } : [])),
      tools: functionDeclarations.map(({ name }) => name),
      forcedTool: toolConfig?.functionCallingConfig.allowedFunctionNames?.[0],
      results,
      reasoningBack: parts.flatMap(({ thoughtSignature: signed = "skip" }) =>
        signed.startsWith("skip") ? [] : atob(signed).replace("signed ", ""),
      ),
      schema,
      effort: thinkingLevel?.toLowerCase() ?? thinkingBudget,
      limit: generationConfig.maxOutputTokens,
      temperature: generationConfig.temperature,
      marks: 0,
    };
  },

  write({ stream }, { text, calls, reasoning, end, usage }) {
    const parts = [
      ...(reasoning && calls.length === 0 ? [{ text: reasoning, thought: true }] : []),
      ...(text ? halves(text) : []).map((piece) => ({ text: piece })),
      ...calls.map(([name, args], at) => ({
        functionCall: { name, args },
        ...(at === 0 && reasoning && { thoughtSignature: signatureOf(reasoning) }),
      })),
    ];
    const usageMetadata = {
      promptTokenCount: usage.input,
      cachedContentTokenCount: usage.read,
      candidatesTokenCount: usage.output - usage.reasoning,
      thoughtsTokenCount: usage.reasoning,
    };
    const finishReason = { limit: "MAX_TOKENS", filtered: "SAFETY" }[end] ?? "STOP";
    const chunk = (some, rest) => ({ candidates: [{ content: { role: "model", parts: some }, ...rest }] });
    if (!stream) return { ...chunk(parts, { finishReason }), usageMetadata };
    return [...parts.map((part) => chunk([part])), { ...chunk([{ text: "" }], { finishReason }), usageMetadata }];
  },
  errorEvent: (message) => gemini.error(503, message),
};
