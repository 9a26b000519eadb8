import type { Slot } from "../../slot";
import { spliced } from "../../splice";
import { decode, textOf, withLf } from "../atoms";
import { withLineEnds } from "../layout";
import type { Span } from "../literal";
import { textEdits } from "./diff";
import { sourceRowsOf } from "./in-literal";

/** The source for a new text in a span of prose. Each old line keeps its line end, and a new one gets its neighbour's. */
function editProse(source: string, { start, end }: Span, next: string): string {
  const written = source.slice(start, end);
  if (!written.includes("\r\n") || !/(?<!\r)\n/.test(written)) return withLineEnds(withLf(next), source, start);
  const atoms = decode(source, start, end, {});
  const offsetOf = (at: number): number => atoms[at]?.start ?? end;
  const splices = textEdits(textOf(atoms), withLf(next), sourceRowsOf(atoms, source)).map((edit) => ({
    start: offsetOf(edit.start),
    end: offsetOf(edit.end),
    insert: withLineEnds(edit.insert, source, offsetOf(edit.start)),
  }));
  return spliced(source, splices, start, end);
}

/** The slot for a span that holds its text as it stands, with no quotes or escapes. */
export function plainTextSlot(source: string, { start, end }: Span): Slot {
  const written = source.slice(start, end);
  const text = withLf(written);
  return {
    start,
    end,
    text,
    interpolations: [],
    template: "unknown",
    spell: (next) => (next === text ? written : editProse(source, { start, end }, next)),
  };
}
