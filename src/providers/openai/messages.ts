import { isObject } from "../../base/json";
import { CallError } from "../call-error";
import type { ChatDifferences } from "../endpoint/presets";
import { type MessagePiece, PDF, piecesOf, prefixEndIn, urlOf } from "../http/content";
import { extraContentOf, reasoningOf } from "../http/reasoning";
import type { ChatRequest, Message, ToolSpec } from "../provider";

/** Messages and tools as Chat Completions spells them. */

export function toolsOnWire(tools: readonly ToolSpec[] | undefined): object[] | undefined {
  return tools?.length ? tools.map((spec) => ({ type: "function", function: spec })) : undefined;
}

/** `cacheMark` goes on the block that ends the request's shared prefix. */
export function messagesOnWire(
  { messages, sharedPrefix }: ChatRequest,
  cacheMark: object | undefined,
  { pdfs }: ChatDifferences,
): Promise<object[]> {
  const partOf = (piece: MessagePiece): object => {
    if (piece.type === "text") return { type: "text", text: piece.text, ...(piece.endsPrefix && cacheMark) };
    if (piece.mime !== PDF || pdfs === "as-images") return { type: "image_url", image_url: { url: urlOf(piece) } };
    if (pdfs === "ignored")
      throw new CallError(
        "fatal",
        'This provider leaves PDFs out of Chat Completions. Set "api: messages" on the model.',
      );
    return { type: "file", file: { filename: "document.pdf", file_data: urlOf(piece) } };
  };
  return Promise.all(
    messages.map(async (message, at) => {
      const { developer, content, calls, answers, files } = message;
      const role = developer ? "developer" : message.role;
      const prefixEnd = cacheMark && prefixEndIn(at, sharedPrefix);
      if (answers !== undefined) return { role: "tool", tool_call_id: answers, content };
      if (calls) return { role, content: content || null, ...turnOf(message), tool_calls: callsOnWire(calls) };
      if (!files && prefixEnd === undefined) return { role, content };
      return { role, content: (await piecesOf(message, prefixEnd)).map(partOf) };
    }),
  );
}

/** DeepSeek refuses a tool's result without `reasoning_content`, and OpenRouter needs `reasoning_details`. */
function turnOf(message: Message): object | undefined {
  const fields = reasoningOf(message, "chat");
  return isObject(fields) ? fields : undefined;
}

function callsOnWire(calls: NonNullable<Message["calls"]>): object[] {
  return calls.map((call) => ({
    id: call.id,
    type: "function",
    function: { name: call.name, arguments: call.args },
    extra_content: extraContentOf(call),
  }));
}
