import { readFile } from "node:fs/promises";
import { messageOf } from "../../base/problem";
import type { Attachment } from "../../cases/case";
import { CallError } from "../call-error";
import type { ChatRequest, Message } from "../provider";

/** A message's content in pieces, which each protocol spells in its own way. */
export type MessagePiece =
  /** With `endsPrefix`, the provider should cache the request up to here. */
  | { type: "text"; text: string; endsPrefix?: boolean }
  | { type: "data"; mime: string; base64: string }
  | { type: "url"; mime: string; url: string };

export const PDF = "application/pdf";

/** Where in message `at` the prefix to cache ends, if it ends there. */
export function prefixEndIn(at: number, prefix: ChatRequest["sharedPrefix"]): number | undefined {
  return prefix?.message === at ? prefix.length : undefined;
}

/** Splits a message at `prefixEnd`, and at its files. Each file goes where its mark stands in the text, or else last. */
export async function piecesOf({ content, files = [] }: Message, prefixEnd?: number): Promise<MessagePiece[]> {
  const placeOf = ({ mark }: Attachment): number => (content.includes(mark) ? content.indexOf(mark) : content.length);
  const pieces: MessagePiece[] = [];
  let at = 0;
  const textTo = (end: number): void => {
    // Providers refuse a block of nothing but white space, so such a rest stays with the prefix.
    const isInside = prefixEnd !== undefined && at < prefixEnd && prefixEnd <= end;
    const split = isInside && content.slice(prefixEnd, end).trim() !== "" ? prefixEnd : end;
    const [first, rest] = [content.slice(at, split), content.slice(split, end)];
    if (first.trim() !== "") pieces.push({ type: "text", text: first, ...(isInside && { endsPrefix: true }) });
    if (rest !== "") pieces.push({ type: "text", text: rest });
  };
  for (const file of files.toSorted((a, b) => placeOf(a) - placeOf(b))) {
    textTo(placeOf(file));
    at = placeOf(file) + file.mark.length;
    pieces.push(await pieceOf(file));
  }
  textTo(content.length);
  return pieces;
}

async function pieceOf({ from, mime }: Attachment): Promise<MessagePiece> {
  if ("url" in from) {
    const head = /^data:([^;,]+);base64,/.exec(from.url);
    return head?.[1]
      ? { type: "data", mime: head[1], base64: from.url.slice(head[0].length) }
      : { type: "url", mime, url: from.url };
  }
  const base64 = await readFile(from.path, "base64").catch((error: unknown) => {
    throw new CallError("request", `A file of this case cannot be read any more: ${messageOf(error)}.`);
  });
  return { type: "data", mime, base64 };
}

export function urlOf(piece: Exclude<MessagePiece, { type: "text" }>): string {
  return piece.type === "url" ? piece.url : `data:${piece.mime};base64,${piece.base64}`;
}
