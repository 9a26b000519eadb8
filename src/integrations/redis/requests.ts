import type { Attachment } from "../../cases/case";
import { CallError } from "../../providers/call-error";
import type { Question } from "../../providers/provider";
import type { SentQuestion } from "./protocol";

/**
 * Strips file paths from a request. A path means nothing on another machine, and a worker must never read a file
 * because a message names it.
 */
export function sentFrom({ messages, format, sample, parameters, tools, limit, extra }: Question): SentQuestion {
  const sent = messages.map(({ files, ...message }) => ({
    ...message,
    files: files?.map(({ from, ...file }) => ({ ...file, ...("url" in from && from) })),
  }));
  return { messages: sent, format, sample, parameters, tools, limit, extra };
}

/** `own` has the files of this machine's cases, by digest. */
export function receivedAs(question: SentQuestion, own: ReadonlyMap<string, Attachment>): Question {
  const messages = question.messages.map(({ files, ...message }) => ({
    ...message,
    files: files?.map(({ url, ...file }) => {
      const from = url === undefined ? own.get(file.digest)?.from : { url };
      if (!from) throw new CallError("fatal", "A worker lacks a file of the cases. Update its checkout, then resume.");
      return { ...file, from };
    }),
  }));
  return { ...question, messages };
}
