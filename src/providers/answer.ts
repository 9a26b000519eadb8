import type { Json } from "../base/json";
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
  /** The tool calls. A program that has tools sets this, even if it called none. */
  used?: ToolUse[];
  /** The state that the program's tools left behind. */
  state?: Json;
  /** Further feedback for the reflector, if the output falls short. */
  note?: string;
}

/** Sends a request to one role's model, through the gate. Rejects with a `CallError` for this request alone, or with a `RunInterrupted`. */
export type Ask = (request: ChatRequest) => Promise<Answer>;

/** Reasoning comes first, as `<think>…</think>`. The tag may never close, and a chat template may have opened it. */
export function withoutReasoning({ text }: Pick<Reply, "text">): string {
  const opened = /^\s*<(think|thinking)>/.exec(text);
  if (!opened && (!/^<\/think>/m.test(text) || text.includes("<think>"))) return text;
  const close = `</${opened?.[1] ?? "think"}>`;
  const end = text.indexOf(close);
  return end < 0 ? "" : text.slice(end + close.length).trimStart();
}
