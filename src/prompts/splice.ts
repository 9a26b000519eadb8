/** Replaces a span of a text. */
export interface Splice {
  start: number;
  end: number;
  insert: string;
}

/** Applies splices that are in order and do not overlap. With `from` and `to`, returns only that span of the text. */
export function spliced(text: string, splices: readonly Splice[], from = 0, to = text.length): string {
  let [result, at] = ["", from];
  for (const { start, end, insert } of splices) {
    result += text.slice(at, start) + insert;
    at = end;
  }
  return result + text.slice(at, to);
}
