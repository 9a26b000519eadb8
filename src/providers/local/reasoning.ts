import { REASONING_MARKS } from "../answer";

/**
 * The output without the reasoning that leads it. The gate cannot do this alone:
 * some templates open the reasoning themselves, at the end of the prompt.
 */
export function withoutReasoning(prompt: string, output: string): string {
  const marks = REASONING_MARKS.find(
    ([open]) => prompt.trimEnd().endsWith(open) || output.trimStart().startsWith(open),
  );
  if (!marks) return output;
  const end = output.indexOf(marks[1]);
  return end < 0 ? "" : output.slice(end + marks[1].length).trimStart();
}

/** The prompt, with an end to any reasoning that its template opened. */
export function withReasoningClosed(prompt: string): string {
  return prompt + (REASONING_MARKS.find(([open]) => prompt.trimEnd().endsWith(open))?.[1] ?? "");
}
