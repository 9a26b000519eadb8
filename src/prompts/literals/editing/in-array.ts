import type { Atom } from "../atoms";
import { widthOf } from "../concatenation";
import { indentAt, wrapRowsWithoutSpaces } from "../layout";
import type { Span } from "../literal";
import { markedText } from "../marks";
import type { ConcatPiece } from "../pieces";
import { distributeText, type TextSegment } from "./distribute";
import { atomsIn, type ConcatContext, editConcatenation, newTerms, SLACK } from "./in-concatenation";
import { gapsOf, joinTerms, rowConnector, type WrittenTerm } from "./joints";

export interface JoinedArray extends Span {
  elements: readonly (Span & { pieces: readonly ConcatPiece[] })[];
  separator: string;
}

/** The source of an array that is joined to one text, edited so that `atoms` become the marked text `next`. */
export function editArray(
  context: ConcatContext,
  array: JoinedArray,
  atoms: readonly Atom[],
  next: string,
): string | undefined {
  const { source, holes } = context;
  const { elements, separator } = array;
  const [first, last] = [elements[0], elements.at(-1)];
  if (!first || !last) return undefined;
  const visible = atomsIn(elements, atoms);
  const originals = visible.map((own, row) => ({ text: markedText(own, holes) + separator, row }));
  const standsAlone = (insert: string): boolean => insert.endsWith(separator) && /\n|[.!?:] ?$/.test(insert);
  const segments = joinUnterminated(distributeText(originals, next + separator, standsAlone), separator);
  const pieces = elements.flatMap((element) => element.pieces);
  const width = widthOf(pieces);

  /** An element that held several lines may hold more. Any other text is split into one element for each line. */
  const rowsFor = ({ at, text }: TextSegment): string[] => {
    const body = text.slice(0, text.length - separator.length);
    const old = originals[at ?? -1]?.text.slice(0, -(separator.length || 1)) ?? "";
    if (separator === " ") {
      if (body.length <= width + (at === undefined ? 0 : SLACK)) return [body];
      return wrapRowsWithoutSpaces(body, width);
    }
    return old.includes(separator || "\n") ? [body] : body.split(separator || /(?<=\n)/);
  };
  const terms: WrittenTerm[] = [];
  let near = 0;
  for (const segment of segments) {
    const { at = -1, text } = segment;
    const element = elements[at];
    if (element) near = pieces.findIndex(({ start }) => start >= element.start);
    if (element && text === originals[at]?.text) terms.push({ at, code: source.slice(element.start, element.end) });
    else if (text) {
      const rows = rowsFor(segment);
      for (const [index, row] of rows.entries()) {
        const kept =
          element?.pieces.some(({ literal }) => literal) && row && (index === 0 || index === rows.length - 1);
        const edited = element && kept && editConcatenation(context, element.pieces, visible[at] ?? [], row);
        const [from, to] = [element?.pieces[0]?.start, element?.pieces.at(-1)?.end];
        const code = edited && source.slice(element.start, from) + edited + source.slice(to, element.end);
        terms.push({ at: segment.at, code: code || newTerms(context, pieces, near, row) });
      }
    }
  }

  const ownLine = source.slice(array.start, first.start).includes("\n");
  const connector = rowConnector(gapsOf(elements, source)) ?? (ownLine ? `,\n${indentAt(source, last.start)}` : ", ");
  // After a trailing comma, the closing bracket is one more term, and the last element's line is like any other.
  const closing = /^,(?:[ \t]*(?:(?:#|\/\/).*)?\r?\n)+[ \t]*/.exec(source.slice(last.end, array.end))?.[0].length;
  const end = last.end + (closing ?? 0);
  const spans = closing ? [...elements, { start: end, end }] : elements;
  const body = joinTerms(closing ? [...terms, { at: elements.length, code: "" }] : terms, spans, source, connector);
  return body && source.slice(array.start, first.start) + body + source.slice(end, array.end);
}

/** Joins each segment that has lost its separator with the segments after it. */
function joinUnterminated(segments: readonly TextSegment[], separator: string): TextSegment[] {
  const result: TextSegment[] = [];
  for (const segment of segments) {
    const last = result.at(-1);
    if (last && !last.text.endsWith(separator) && last.text) last.text += segment.text;
    else result.push({ ...segment });
  }
  return result;
}
