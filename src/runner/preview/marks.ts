import { diffWordsWithSpace } from "diff";
import type { Texts } from "../../prompts/part";

/** Where a part's text stands in one of a request's texts, in UTF-16 offsets. Spans may lie inside one another. */
export interface PartSpan {
  part: string;
  start: number;
  end: number;
}

/** Unicode sets these characters aside for a program's own use. The renderers use the sixteen before them. */
const NONCHARACTERS = Array.from({ length: 16 }, (_, at) => String.fromCharCode(0xfde0 + at));
/** Renderings that differ in more words than this are not the same text with marks. */
const MAX_EDITS = 2000;

/**
 * Finds each part in a request, whatever program puts the request together. `render` gives the request's texts, such as
 * its messages. `render` runs again with marks around one part's text, and that rendering is aligned with the true one.
 */
export async function spansOf(texts: Texts, render: (texts: Texts) => Promise<string[]>): Promise<PartSpan[][]> {
  const pieces = await render(texts);
  const spans: PartSpan[][] = pieces.map(() => []);
  const [open, close, between] = NONCHARACTERS.filter((mark) => !pieces.some((piece) => piece.includes(mark)));
  if (!open || !close || !between) return spans;

  for (const [part, text] of Object.entries(texts)) {
    const [start, end] = [text.length - text.trimStart().length, text.trimEnd().length];
    const marked = text.slice(0, start) + open + text.slice(start, end) + close + text.slice(end);
    // A template may refuse a text with marks, as Jinja does if the text must start with a tag. That part goes unmarked.
    const rendered = await render({ ...texts, [part]: marked }).catch(() => []);
    const { plain, ranges } = withoutMarks(rendered.join(between), open, close);
    const inTrue = aligner(plain, pieces.join(between));
    for (const [from, to] of inTrue ? ranges.map((range) => range.map(inTrue)) : []) {
      let offset = 0;
      for (const [at, piece] of pieces.entries()) {
        const span = {
          part,
          start: Math.max(0, (from ?? 0) - offset),
          end: Math.min(piece.length, (to ?? 0) - offset),
        };
        if (span.start < span.end && piece.slice(span.start, span.end).trim() !== "") spans[at]?.push(span);
        offset += piece.length + between.length;
      }
    }
  }
  return spans.map((each) => each.sort((a, b) => a.start - b.start || b.end - a.end));
}

/** A mark whose partner a template's filter has cut off is skipped. */
function withoutMarks(marked: string, open: string, close: string): { plain: string; ranges: number[][] } {
  const ranges: number[][] = [];
  let plain = "";
  let start: number | undefined;
  for (const piece of marked.split(new RegExp(`([${open}${close}])`))) {
    if (piece === close && start !== undefined) ranges.push([start, plain.length]);
    if (piece === open || piece === close) start = piece === open ? plain.length : undefined;
    else plain += piece;
  }
  return { plain, ranges };
}

/** Maps an offset in `from` to one in `to`. The two differ where a mark kept a template from trimming white space. */
function aligner(from: string, to: string): ((offset: number) => number) | undefined {
  if (from === to) return (offset) => offset;
  const changes = diffWordsWithSpace(from, to, { maxEditLength: MAX_EDITS });
  return (
    changes &&
    ((offset) => {
      let [inFrom, inTo] = [0, 0];
      for (const { value, added, removed } of changes) {
        if (!added && offset < inFrom + value.length) return removed ? inTo : inTo + offset - inFrom;
        if (!added) inFrom += value.length;
        if (!removed) inTo += value.length;
      }
      return inTo;
    })
  );
}
