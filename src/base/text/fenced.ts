/** Wraps a text in a Markdown code fence that is longer than any fence inside the text. */
export function fenced(text: string): string {
  const fence = "`".repeat(Math.max(2, ...(text.match(/`{3,}/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}\n${text}\n${fence}`;
}
