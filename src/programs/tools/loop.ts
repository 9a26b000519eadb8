import { asText, isObject, objectsIn } from "../../base/json";
import { count } from "../../base/text/wording";
import type { Answer } from "../../providers/answer";
import type { ChatRequest, Message } from "../../providers/provider";
import type { ToolCall } from "../../runs/events";
import { type ProgramContext, stepOf } from "../program";
import type { ToolSession } from "./toolbox";

/**
 * - `native`: the endpoint's own tool calls.
 * - `text`: the same, and JSON in a reply's text is understood too.
 * - `react`: tools, calls and results are all text.
 */
export type CallStyle = "native" | "text" | "react";

/** Finds tool calls that a small model wrote as text: `{"name": …, "arguments": …}` and similar shapes. */
export function callsInText(text: string, turn: number): ToolCall[] {
  return objectsIn(text).flatMap((written, at) => {
    const call = isObject(written.function) ? written.function : written;
    const [name, args] = [call.name ?? call.tool, call.arguments ?? call.args ?? call.parameters];
    const isCall = typeof name === "string" && (args !== undefined || call.tool !== undefined);
    // Some chat templates take only ids of nine letters or digits.
    return isCall ? { id: `call${String(100 * turn + at).padStart(5, "0")}`, name, args: asText(args ?? {}) } : [];
  });
}

export interface ToolLoopConfig {
  session: ToolSession | undefined;
  style: CallStyle;
  maxSteps: number;
  /** A call of this tool is the answer itself, as where an SDK sends its response format as a tool. */
  answerTool?: string;
}

/**
 * Calls the model and runs its tool calls, until it calls no tool. Appends to the request's messages and to `answers`.
 * Returns a note if the limit of steps was reached.
 */
export async function runToolLoop(
  request: ChatRequest,
  { session, style, maxSteps, answerTool }: ToolLoopConfig,
  { ask, trace }: ProgramContext,
  answers: Answer[],
): Promise<string | undefined> {
  const { messages } = request;
  const tools = style === "react" || !session?.specs.length ? undefined : session.specs;
  for (let step = 0; step < maxSteps; step++) {
    const answer = await ask({ ...request, messages: [...messages], tools });
    trace.push(stepOf("model", request, answer));
    const calls = session ? (answer.calls ?? (style === "native" ? [] : callsInText(answer.text, answers.length))) : [];
    const final = calls.find(({ name }) => name === answerTool)?.args;
    answers.push({ ...answer, text: final ?? answer.text });
    if (!session || calls.length === 0 || final !== undefined) {
      messages.push({ role: "assistant", content: final ?? answer.text });
      return undefined;
    }
    messages.push(
      style === "react"
        ? { role: "assistant", content: answer.text }
        : { role: "assistant", content: answer.calls ? answer.text : "", calls },
    );
    const results: Message[] = [];
    for (const call of calls) {
      const { result } = await session.use(call);
      trace.push({ kind: "tool", name: call.name, input: call.args, output: result });
      results.push({ role: "user", content: result, answers: call.id });
    }
    const observed = results.map(({ content }) => `Result: ${content}`).join("\n");
    messages.push(...(style === "react" ? [{ role: "user", content: observed } as const] : results));
  }
  // With a limit of one step, only the choice of tools is measured, so reaching the limit is no failure.
  return maxSteps > 1 ? `It was still calling tools after ${count(maxSteps, "step")}, the limit.` : undefined;
}
