import type { Span } from "./literals/literal";
import type { Slot } from "./slot";
import { matches } from "./write-back/words";

/** Maps offsets between a prompt's text and its file, which also has quotes, escapes and indentation. */
export interface SourceMap {
  toSource(span: Span): Span;
  toText(span: Span): Span;
}

/** An escape is matched by itself, so that the `n` of `\n` does not stick to the next word. */
const WORD = /\\.|([\p{L}\p{N}]+)/gu;

type TextKind = "text" | "source";

/**
 * Aligns text and source word by word. That is exact enough for highlighting and selecting. Writing goes through the
 * slot.
 */
export function sourceMapOf({ start, end, text }: Pick<Slot, "start" | "end" | "text">, source: string): SourceMap {
  const wordsOf = (each: string): RegExpExecArray[] => [...each.matchAll(WORD)].filter(([, word]) => word);
  const [inText, inSource] = [wordsOf(text), wordsOf(source.slice(start, end))];
  const anchors = matches(inText, inSource, (a, b) => a[0] === b[0]).map(([left, right]) => ({
    text: inText[left]?.index ?? 0,
    source: start + (inSource[right]?.index ?? 0),
    length: inText[left]?.[0].length ?? 0,
  }));
  const bounds = { text: { start: 0, end: text.length }, source: { start, end } };

  /**
   * Converts an offset. Between two words, where escapes shift things, it keeps its distance from the word named by
   * `word`.
   */
  const convert = (offset: number, from: TextKind, to: TextKind, word: "before" | "after"): number => {
    const before = anchors.findLast((anchor) => anchor[from] <= offset);
    const after = anchors.find((anchor) => anchor[from] > offset);
    if (before && offset < before[from] + before.length) return before[to] + offset - before[from];
    const [low, high] = [before ? before[to] + before.length : bounds[to].start, after?.[to] ?? bounds[to].end];
    if (after && (word === "after" || !before)) return Math.max(low, high - (after[from] - offset));
    return before ? Math.min(high, before[to] + offset - before[from]) : word === "after" ? low : high;
  };
  const spanOf = (span: Span, from: TextKind, to: TextKind): Span => {
    const trails = span.start === span.end && /\S/.test((from === "text" ? text : source).charAt(span.start - 1));
    const first = convert(span.start, from, to, trails ? "before" : "after");
    return {
      start: first,
      end: span.start === span.end ? first : Math.max(first, convert(span.end, from, to, "before")),
    };
  };
  const pastEscape = (offset: number): number => (source[offset - 1] === "\\" ? Math.min(end, offset + 1) : offset);
  return {
    toSource(span) {
      const written = spanOf(span, "text", "source");
      return { start: pastEscape(written.start), end: pastEscape(written.end) };
    },
    toText: (span) => spanOf(span, "source", "text"),
  };
}
