import { isObject } from "../../base/json";
import { type MessagePiece, PDF, piecesOf, prefixEndIn } from "../http/content";
import { argumentsOf, reasoningOf } from "../http/reasoning";
import type { ChatRequest, Message } from "../provider";

/** A request's messages as the Messages protocol has them: a system prompt apart, and turns of blocks. */

interface Turn {
  role: "user" | "assistant";
  content: string | unknown[];
}

export async function turnsOf(
  { messages }: ChatRequest,
  prefix: ChatRequest["sharedPrefix"],
): Promise<{ system?: string | unknown[]; messages: Turn[] }> {
  // The API needs a turn, so a system prompt that stands alone is sent as the user's.
  const hasTurn = messages.some(({ role }) => role !== "system");
  const system: unknown[] = [];
  const turns: { role: Turn["role"]; content: unknown[] }[] = [];
  for (const [at, message] of messages.entries()) {
    const blocks = await blocksOf(message, prefixEndIn(at, prefix));
    const role = message.role === "assistant" ? "assistant" : "user";
    const last = turns.at(-1);
    // The calls of one turn, and so their results, must each be in one message.
    const belongsToLast = message.answers !== undefined || message.calls !== undefined;
    if (message.role === "system" && hasTurn) system.push(...blocks);
    else if (belongsToLast && last?.role === role) last.content.push(...blocks);
    else turns.push({ role, content: blocks });
  }
  return {
    system: system.length > 0 ? plainest(system) : undefined,
    messages: turns.map(({ role, content }) => ({ role, content: plainest(content) })),
  };
}

/** A lone text with no mark is sent as a string, as applications write it. */
function plainest(blocks: unknown[]): string | unknown[] {
  const [only = { text: "" }, other] = blocks;
  return isObject(only) && typeof only.text === "string" && !only.cache_control && !other ? only.text : blocks;
}

async function blocksOf(message: Message, prefixEnd: number | undefined): Promise<unknown[]> {
  const { content, calls = [], answers } = message;
  const turn = reasoningOf(message, "messages");
  if (Array.isArray(turn)) return turn;
  if (answers !== undefined) return [{ type: "tool_result", tool_use_id: idOf(answers), content }];
  return [
    ...(await piecesOf(message, prefixEnd)).map(blockOf),
    ...calls.map((call) => ({ type: "tool_use", id: idOf(call.id), name: call.name, input: argumentsOf(call) })),
  ];
}

/** A case's history may hold the ids of another provider. */
function idOf(id: string): string {
  return id.replace(/[^\w-]/g, "_");
}

function blockOf(piece: MessagePiece): object {
  if (piece.type === "text")
    return { type: "text", text: piece.text, ...(piece.endsPrefix && { cache_control: { type: "ephemeral" } }) };
  const source =
    piece.type === "url"
      ? { type: "url", url: piece.url }
      : { type: "base64", media_type: piece.mime, data: piece.base64 };
  return { type: piece.mime === PDF ? "document" : "image", source };
}
