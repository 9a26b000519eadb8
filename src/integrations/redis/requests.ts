import type { Attachment } from "../../cases/case";
import { CallError } from "../../providers/call-error";
import type { ChatRequest } from "../../providers/provider";
import type { WireRequest } from "./protocol";

/**
 * Strips file paths from a request. A path means nothing on another machine, and a worker must never read a file
 * because a message names it.
 */
export function toWire(request: ChatRequest): WireRequest {
  const { messages, format, sample, parameters, tools, limit, extra, sharedPrefix, recorded, relayed } = request;
  const sent = messages.map(({ files, ...message }) => ({
    ...message,
    files: files?.map(({ from, ...file }) => ({ ...file, ...("url" in from && from) })),
  }));
  return { messages: sent, format, sample, parameters, tools, limit, extra, sharedPrefix, recorded, relayed };
}

/** `own` has the files of this machine's cases, by digest. */
export function fromWire(request: WireRequest, own: ReadonlyMap<string, Attachment>): ChatRequest {
  const messages = request.messages.map(({ files, ...message }) => ({
    ...message,
    files: files?.map(({ url, ...file }) => {
      const from = url === undefined ? own.get(file.digest)?.from : { url };
      if (!from) throw new CallError("fatal", "A worker lacks a file of the cases. Update its checkout, then resume.");
      return { ...file, from };
    }),
  }));
  return { ...request, messages };
}
