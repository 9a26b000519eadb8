import type { Json } from "../base/json";
import type { Step, ToolCall } from "../runs/events";
import type { Question, Reply } from "./provider";

/** A reply as programs, checks and moves see it. */
export interface Answer {
  /** Without the model's reasoning. */
  text: string;
  calls?: ToolCall[];
  cutOff: boolean;
  /** What the call costs, whether or not the cache spared it. 0 where no price is known. */
  usd: number;
  unpriced?: boolean;
  /** How long the model took when it was asked. */
  ms?: number;
}

export interface ToolUse {
  name: string;
  args: Json;
  result: string;
}

/** What a program made of a case. Its cost and time are those of all its calls to the task model. */
export interface Outcome extends Answer {
  trace?: readonly Step[];
  /** Set by a program that has tools, even if it used none. */
  used?: ToolUse[];
  /** What its tools left behind. */
  state?: Json;
  /** What else the reflector should hear, if the output falls short. */
  note?: string;
}

/** One role's way through the gate. Rejects with a `CallError` for this request alone, or with a `Halt`. */
export type Ask = (question: Question) => Promise<Answer>;

/** Reasoning comes first, as `<think>…</think>`. It may never close, and a chat template may have opened it. */
export function withoutReasoning({ text }: Pick<Reply, "text">): string {
  const opened = /^\s*<(think|thinking)>/.exec(text);
  if (!opened && (!/^<\/think>/m.test(text) || text.includes("<think>"))) return text;
  const close = `</${opened?.[1] ?? "think"}>`;
  const end = text.indexOf(close);
  return end < 0 ? "" : text.slice(end + close.length).trimStart();
}
