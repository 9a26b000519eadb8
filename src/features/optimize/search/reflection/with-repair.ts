import type { Answer } from "../../../../providers/answer";
import type { ChatRequest, Message } from "../../../../providers/provider";
import type { MoveContext } from "../moves/move";

const CUT_OFF = 'The reflector was cut off before it finished. Raise its "maxTokens".';

/** A request to the reflector, with its answer. */
export interface AnsweredRequest {
  messages: Message[];
  answer: Answer;
}

export type ReplyReader<Read = object> = (text: string) => Read | { fault: string };

/** A request for a proposal. A reply that `read` refuses is not cached, so another run asks again. */
export function proposalRequest({ turn }: MoveContext, messages: Message[], read: ReplyReader): ChatRequest {
  return { messages, sample: turn, isUsable: ({ text, cutOff }) => !cutOff && !("fault" in read(text)) };
}

/** Reads the reflector's answer. If that cannot be used, the reflector is told why and gets one more try. */
export async function readWithRepair<Read extends object>(
  context: MoveContext,
  { messages, answer }: AnsweredRequest,
  read: ReplyReader<Read>,
  complaint: (failed: { fault: string }) => string,
): Promise<{ result: Read | { fault: string }; lastReply: string }> {
  const readWhole = ({ text, cutOff }: Answer) => ({
    result: cutOff ? { fault: CUT_OFF } : read(text),
    lastReply: text,
  });
  const first = readWhole(answer);
  if (!("fault" in first.result) || answer.cutOff) return first;
  const retry: Message[] = [
    { role: "assistant", content: answer.text },
    { role: "user", content: complaint(first.result) },
  ];
  return readWhole(await context.search.reflect(proposalRequest(context, [...messages, ...retry], read)));
}
