import type { GenerateContentResponse, Part } from "@google/genai";
import { parseJson } from "../../base/json";
import { STREAM_ENDED, UnreadableReply } from "../http/errors";
import type { ReceivedReply } from "../http/protocol";
import { withReasoning } from "../http/reasoning";

/** The model wrote a call that cannot be used. Another try usually gives one that can. */
const BROKEN = /^(?:MALFORMED_|UNEXPECTED_TOOL_CALL|TOO_MANY_TOOL_CALLS)/;

/** Reads a reply from its chunks. A reply that is not streamed is one chunk. */
export async function readChunks(
  chunks: AsyncIterable<GenerateContentResponse> | GenerateContentResponse[],
  onText: (soFar: string) => void,
): Promise<ReceivedReply> {
  const parts: Part[] = [];
  const answer = (): string => parts.map(({ text = "", thought }) => (thought ? "" : text)).join("");
  let finish: string | undefined;
  let usage: GenerateContentResponse["usageMetadata"];
  for await (const { candidates: [candidate] = [], promptFeedback, usageMetadata } of chunks) {
    parts.push(...(candidate?.content?.parts ?? []));
    finish = candidate?.finishReason ?? promptFeedback?.blockReason ?? finish;
    usage = usageMetadata ?? usage;
    if (!Array.isArray(chunks)) onText(answer());
  }
  if (finish === undefined && !Array.isArray(chunks)) throw new Error(STREAM_ENDED);
  if (finish === undefined && parts.length === 0) throw new UnreadableReply("Gemini's", "it has no candidate");
  if (finish !== undefined && BROKEN.test(finish)) throw new Error(`the model ended with ${finish}`);

  const calls = parts
    .flatMap(({ functionCall }) => functionCall ?? [])
    .map(({ id, name = "", args = {} }, at) => ({ id: id ?? `call_${at}`, name, args: JSON.stringify(args) }));
  const turn = parts.filter(({ text, thoughtSignature }) => text !== "" || thoughtSignature);
  const {
    promptTokenCount,
    toolUsePromptTokenCount = 0,
    candidatesTokenCount = 0,
    thoughtsTokenCount = 0,
  } = usage ?? {};
  const isCounted = promptTokenCount !== undefined;
  return {
    text: answer(),
    calls: withReasoning(calls, "gemini", parseJson(JSON.stringify(turn))),
    end: finish === "MAX_TOKENS" ? "limit" : finish === undefined || finish === "STOP" ? "done" : "filtered",
    usage: {
      inputTokens: isCounted ? promptTokenCount + toolUsePromptTokenCount : undefined,
      outputTokens: isCounted ? candidatesTokenCount + thoughtsTokenCount : undefined,
      cachedTokens: usage?.cachedContentTokenCount,
      reasoningTokens: thoughtsTokenCount,
    },
  };
}
