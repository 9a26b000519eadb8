import { type Json, parseJson } from "../base/json";
import type { Step, ToolCall } from "../runs/events";
import type { ChatRequest, Reply } from "./provider";

/** A reply as the gate gives it to programs, checks and moves. */
export interface Answer {
  /** The reply's text, without the model's reasoning. */
  text: string;
  calls?: ToolCall[];
  /** As in a `Reply`. */
  body?: string;
  cutOff: boolean;
  /** What the call costs, even if the cache answered. 0 where no price is known. */
  usd: number;
  /** What the provider's prompt cache took off that. An application gets it only if it asks for caching too. */
  savedUsd?: number;
  unpriced?: boolean;
  /** How long the model took. For a cached reply, how long the original call took. */
  ms?: number;
}

export interface ToolUse {
  name: string;
  args: Json;
  result: string;
}

/** A program's output for one case. The cost and time cover all the program's calls to the task model. */
export interface ProgramOutput extends Answer {
  trace?: readonly Step[];
  /** The output as data, where `text` is only its JSON. The user's own checks get this in place of the text. */
  value?: Json;
  /** The tool calls. A program that has tools sets this, even if it called none. */
  used?: ToolUse[];
  /** The state that the program's tools left behind. */
  state?: Json;
  /** Further feedback for the reflector, if the output falls short. */
  note?: string;
}

/** Sends a request to one role's model, through the gate. Rejects with a `CallError` for this request alone, or with a `RunInterrupted`. */
export type Ask = (request: ChatRequest) => Promise<Answer>;

/** How families of models open their reasoning, and what ends the reasoning before the answer. */
export const REASONING_MARKS = [
  ["<think>", "</think>"],
  ["<thinking>", "</thinking>"],
  ["[THINK]", "[/THINK]"],
  ["◁think▷", "◁/think▷"],
  ["<seed:think>", "</seed:think>"],
  ["<|channel>thought", "<channel|>"],
  ["<|channel|>", "<|channel|>final<|message|>"],
] as const;

/** Reasoning comes first, as `<think>…</think>`. The tag may never close, and a chat template may have opened it. */
export function withoutReasoning({ text }: Pick<Reply, "text">): string {
  for (const [open, close] of REASONING_MARKS) {
    const opened = text.trimStart().startsWith(open);
    const at = text.indexOf(close);
    if (at < 0 && opened) return "";
    if (at < 0) continue;
    const [before, after] = [text.slice(0, at), text.slice(at + close.length)];
    if (opened || (!before.includes(open) && !isMentioned(before, after))) return after.trimStart();
  }
  return text;
}

/** Whether a closing mark between two texts is part of an answer: in quotes, in JSON, or in the middle of a sentence. */
function isMentioned(before: string, after: string): boolean {
  return (
    (/[`"']/.test(after.charAt(0)) && before.endsWith(after.charAt(0))) ||
    (/[\p{L}:] $/u.test(before.slice(-3)) && /^(?:[.,;:)]| \p{Ll}|\s*$)/u.test(after)) ||
    typeof parseJson(before + after) === "object"
  );
}
