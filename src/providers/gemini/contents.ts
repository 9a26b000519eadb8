import type { Content, Part } from "@google/genai";
import { isObject } from "../../base/json";
import type { ToolCall } from "../../runs/events";
import { type MessagePiece, piecesOf } from "../http/content";
import { argumentsOf, reasoningOf } from "../http/reasoning";
import type { Message } from "../provider";
import { geminiVersionOf } from "../shared/generations";

/** Gemini 3 refuses a call with no signature. Google gives this one for calls that the model did not make itself. */
const NO_SIGNATURE = "skip_thought_signature_validator";

/** A request's messages as Gemini has them: a system instruction apart, and contents of parts. */
export async function contentsOf(
  messages: readonly Message[],
  model: string,
): Promise<{ systemInstruction?: Content; contents: Content[] }> {
  // The API needs contents, so a system prompt that stands alone is sent as the user's.
  const hasTurn = messages.some(({ role }) => role !== "system");
  const system: Part[] = [];
  const contents: Required<Content>[] = [];
  const calls = new Map<string, ToolCall>();
  for (const message of messages) {
    const { answers } = message;
    for (const call of message.calls ?? []) calls.set(call.id, call);
    const role = message.role === "assistant" ? "model" : "user";
    const last = contents.at(-1);
    const parts =
      answers === undefined ? await partsOf(message, model) : [resultOf(message, calls.get(answers), contents)];
    // The calls of one turn, and so their results, must each be in one content.
    const belongsToLast = answers !== undefined || message.calls !== undefined;
    if (message.role === "system" && hasTurn) system.push(...parts);
    else if (belongsToLast && last?.role === role) last.parts.push(...parts);
    else contents.push({ role, parts });
  }
  return { systemInstruction: system.length > 0 ? { parts: system } : undefined, contents };
}

async function partsOf(message: Message, model: string): Promise<Part[]> {
  const turn = reasoningOf(message, "gemini");
  if (Array.isArray(turn)) return turn.filter(isObject);
  const needsSignature = (geminiVersionOf(model) ?? 0) >= 3;
  const parts = [
    ...(await piecesOf(message)).map(partOf),
    ...(message.calls ?? []).map((call, at) => ({
      functionCall: { name: call.name, args: argumentsOf(call) },
      thoughtSignature: needsSignature && at === 0 ? NO_SIGNATURE : undefined,
    })),
  ];
  return parts.length > 0 ? parts : [{ text: message.content }];
}

/** A result names its tool. It has an id only if the model gave its call one. */
function resultOf({ content, answers }: Message, call: ToolCall | undefined, earlier: readonly Content[]): Part {
  const hasId = earlier.some(({ parts }) => parts?.some(({ functionCall }) => functionCall?.id === answers));
  return {
    functionResponse: { id: hasId ? answers : undefined, name: call?.name ?? answers, response: { output: content } },
  };
}

function partOf(piece: MessagePiece): Part {
  if (piece.type === "text") return { text: piece.text };
  if (piece.type === "data") return { inlineData: { mimeType: piece.mime, data: piece.base64 } };
  return { fileData: { fileUri: piece.url, mimeType: piece.mime.includes("/") ? piece.mime : undefined } };
}
