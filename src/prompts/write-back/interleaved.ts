import type { Span } from "../literals/literal";
import { type Splice, spliced } from "../splice";

/** A file's text with each mark's old words followed by its new ones. Only the new words can be edited. */
export class InterleavedText {
  text = "";
  /** For each mark, where its words are in `text`. */
  spans: { removed: Span; added: Span }[] = [];
  private readonly gaps: string[];

  /** The marks must be in order. An edit changes their `insert`. */
  constructor(
    private readonly source: string,
    private readonly marks: readonly Splice[],
  ) {
    this.gaps = marks.map((mark) => gapFor(source, mark));
    this.layOut();
  }

  /** Takes in edits of `text` that were made together. Returns `false`, and changes nothing, if any is outside the new words. */
  edit(edits: readonly Splice[]): boolean {
    const owners = edits.map((edit) => this.ownerOf(edit));
    if (owners.includes(-1)) return false;
    for (const [at, mark] of this.marks.entries()) {
      const own = edits.filter((_, index) => owners[index] === at).sort((a, b) => a.start - b.start);
      const { start = 0, end = 0 } = this.spans[at]?.added ?? {};
      mark.insert = spliced(this.text, own, start, end);
    }
    this.layOut();
    return true;
  }

  /** Where two marks meet, text that is typed at the start of a line belongs to the second. */
  private ownerOf({ start, end }: Span): number {
    const holds = ({ added }: { added: Span }): boolean => added.start <= start && end <= added.end;
    return this.text[start - 1] === "\n" ? this.spans.findLastIndex(holds) : this.spans.findIndex(holds);
  }

  private layOut(): void {
    let [text, at] = ["", 0];
    this.spans = this.marks.map(({ start, end, insert }, index) => {
      text += this.source.slice(at, end);
      const removed = { start: text.length - (end - start), end: text.length };
      text += (this.gaps[index] ?? "") + insert;
      at = end;
      return { removed, added: { start: text.length - insert.length, end: text.length } };
    });
    this.text = text + this.source.slice(at);
  }
}

/** Puts whole new lines under the lines that they replace. */
function gapFor(source: string, { start, end, insert }: Splice): string {
  const indent = source.slice(source.lastIndexOf("\n", start - 1) + 1, start);
  const [lineEnd] = /^\r?\n/.exec(source.slice(end, end + 2)) ?? [];
  const replacesLines = /\S$/.test(source.slice(start, end)) && /^\S/.test(insert) && indent.trim() === "";
  return replacesLines && lineEnd ? lineEnd + indent : "";
}
