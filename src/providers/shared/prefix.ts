import { estimateTokens } from "../../base/text/tokens";
import { type ChatRequest, prefixOf } from "../provider";

export type SharedPrefix = NonNullable<ChatRequest["sharedPrefix"]>;

/** No provider caches fewer tokens. */
export const SHORTEST_PREFIX = 1024;

export function isWorthCaching(request: ChatRequest): boolean {
  if (!request.sharedPrefix) return false;
  const texts = prefixOf(request).map((each) => (typeof each === "string" ? each : (JSON.stringify(each) ?? "")));
  return estimateTokens(texts.join("")) >= SHORTEST_PREFIX;
}

/**
 * How far a request is the same as all the others. Inside a message, that ends after a line break or else a space, so
 * that no word is split between two blocks.
 */
export function prefixSharedWith(request: ChatRequest, others: readonly ChatRequest[]): SharedPrefix | undefined {
  const headOf = ({ tools, format }: ChatRequest): string => JSON.stringify([tools, format]);
  if (others.some((other) => headOf(other) !== headOf(request))) return undefined;
  let prefix: SharedPrefix | undefined;
  for (const [message, { role, content, files, calls, answers }] of request.messages.entries()) {
    const alike = others.map(({ messages }) => (messages[message]?.role === role ? messages[message].content : ""));
    const same = Math.min(content.length, ...alike.map((other) => commonLength(content, other)));
    const isWhole = alike.every((other) => other === content);
    const end = isWhole ? same : boundaryBefore(content, same);
    // Only a user's or a system's text can carry a mark in every protocol.
    if (role !== "assistant" && answers === undefined && content.slice(0, end).trim() !== "")
      prefix = { message, length: end };
    if (!isWhole || files || calls) break;
  }
  return prefix;
}

function commonLength(one: string, other: string): number {
  let at = 0;
  while (at < one.length && one.charCodeAt(at) === other.charCodeAt(at)) at++;
  return at;
}

/** A line that is longer than this is split, in place of leaving all of it out of the prefix. */
const LONG_LINE = 400;

function boundaryBefore(text: string, end: number): number {
  const shared = text.slice(0, end);
  const line = shared.lastIndexOf("\n") + 1;
  return end - line > LONG_LINE ? Math.max(line, shared.lastIndexOf(" ") + 1) : line;
}
