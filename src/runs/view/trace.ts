import { shortened } from "../../base/text/wording";
import type { Step } from "../events";
import { contentOf } from "./content";

/** A trace with a line for each step, and each text cut to `limit`. */
export function linesOfTrace(trace: readonly Step[], limit: number): string[] {
  const cut = (text: string): string => shortened(text.replace(/\s+/g, " ").trim(), limit);
  return trace.map(({ kind, name, output }) => `${kind === "tool" ? `result of ${name}` : name}: ${cut(output)}`);
}

/** The same steps, each with at most about `limit` characters in and out. */
export function cutTrace(trace: readonly Step[], limit: number): Step[] {
  return trace.map((step) => ({ ...step, input: shortened(step.input, limit), output: shortened(step.output, limit) }));
}

/** The steps that led to an output. The last step's reply is usually the output itself, which need not be shown twice. */
export function stepsBefore(output: string | null | undefined, trace: readonly Step[]): readonly Step[] {
  return trace.at(-1)?.output === output ? trace.slice(0, -1) : trace;
}

/** An output under the tool calls that led to it, a line for each. A call that is the output itself is not repeated. */
export function withCalls({ output, trace = [] }: { output: string | null; trace?: readonly Step[] }): string {
  const inOutput = contentOf(output ?? "").map((piece) => JSON.stringify(piece));
  const calls = trace
    .flatMap(({ kind, name, input }) => (kind === "tool" ? `${name}(${input})` : []))
    .filter((call) => !inOutput.includes(JSON.stringify(contentOf(call)[0])));
  return [...calls, ...(output ? [output] : [])].join("\n");
}
