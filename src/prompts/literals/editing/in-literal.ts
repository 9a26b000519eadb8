import { type Splice, spliced } from "../../splice";
import { type Atom, type Hole, withLf } from "../atoms";
import { withLineEnds } from "../layout";
import type { Literal, Quoting, Span } from "../literal";
import { markedText, withTokens } from "../marks";
import { textEdits } from "./diff";
import { type EncodedEdit, encodedEdits } from "./escaping";

/** What every edit of one string expression needs. */
export interface EditContext {
  source: string;
  /** The interpolations that the marks of a new text stand for. */
  holes: readonly Hole[];
  /** What the calls around the literals require of a text: `StringExpression.inset`. */
  inset(text: string): string;
  /**
   * Set on the second try, after the first did not read back. The edit then also rewrites the characters next to each
   * change, which may run into it as `\0` does into a digit, and it neither splits nor removes a literal.
   */
  cautious?: boolean;
}

/** The source of a literal, or of a span in it, edited so that `atoms` become the marked text `next`. */
export function editLiteral(
  context: EditContext,
  literal: Literal,
  atoms: readonly Atom[],
  next: string,
  span: Span = literal,
): string | undefined {
  if (literal.edit) return literal.edit(atoms, next, span, context.cautious);
  const { source, holes, inset } = context;
  const own = next.includes("\r\n") ? atoms : withWholeLineEnds(atoms, source);
  const quoting = quotingOf(literal, source);
  if (!quoting || own.length === 0) return undefined;
  const encode = (text: string): string | undefined =>
    (quoting.inline ?? quoting.encode)(text.replace(/[^\n]+/g, (line) => inset(line)));
  const old = markedText(own, holes);
  const edits = encodedEdits(
    textEdits(old, next, sourceRowsOf(own, source)),
    old,
    own,
    encode,
    context.cautious ? 1 : 0,
  );
  if (!edits) return undefined;

  const escapesBreaks = !encode("x\nx")?.includes("\n");
  const layout: Layout = {
    ...{ source, span, old, atoms: own, escapesBreaks, firstSpace: quoting.firstSpace },
    continuation: escapesBreaks ? continuationIn(own, source) : "",
    margin: (quoting.margin ?? "") + inset("\n").slice(1),
  };
  const splices = edits.map((edit) => {
    const { start, end, insert } = spliceFor(edit, layout);
    return { start, end, insert: withLineEnds(withTokens(insert, holes), source, start) };
  });
  const inOrder = splices.every(
    ({ start, end }, at) => start >= (splices[at - 1]?.end ?? span.start) && end <= span.end,
  );
  return inOrder ? spliced(source, splices, span.start, span.end) : undefined;
}

interface Layout {
  source: string;
  span: Span;
  old: string;
  atoms: readonly Atom[];
  /** A line break is written `\n`. */
  escapesBreaks: boolean;
  /** The backslash, line break and indentation that follow each `\n` in this literal, if any do. */
  continuation: string;
  firstSpace: string | undefined;
  margin: string;
}

/** Places an edit in the source, around margins and line continuations. Those before a line belong to that line. */
function spliceFor({ start, end, insert, code }: EncodedEdit, layout: Layout): Splice {
  const { source, span, old, atoms, continuation, margin } = layout;
  const endOf = (at: number): number => atoms[at]?.end ?? span.start;
  const startOf = (at: number): number => atoms[at]?.start ?? closingAfter(endOf(at - 1), layout);
  const continued = (at: number): boolean => at > 0 && source.slice(endOf(at - 1), startOf(at)).includes("\n");

  // Whole rows go with the continuation that ends them.
  if (!insert && (start === 0 || continued(start)) && continued(end))
    return { start: startOf(start), end: startOf(end), insert };

  const lineStart = lineStartAt(start, layout);
  const [wasBreak, isBreak] = [
    lineStartAt(end, layout) !== undefined,
    insert ? insert.endsWith("\n") : lineStart !== undefined,
  ];
  const wholeLines = wasBreak && isBreak;
  const first = (insert || old).charAt(insert ? 0 : end);
  const newMargin = lineStart !== undefined && (wholeLines || (old[start] ?? "\n") === "\n" || first === "\n");
  const joinsNextWord = start === 0 || (start < old.length && /\s/.test(old.charAt(start - 1)));
  const from = newMargin ? lineStart : end > start || joinsNextWord ? startOf(start) : endOf(start - 1);
  const to = wasBreak && !isBreak ? startOf(end) : end > start ? endOf(end - 1) : from;

  const lines = layout.escapesBreaks ? (code.match(/(?:\\[^n]|[^\\])*\\n|[\s\S]+/g) ?? []) : code.split(/(?<=\n)/);
  const isEmpty = (line: string): boolean => line === (layout.escapesBreaks ? "\\n" : "\n");
  const led = (line: string): string =>
    isEmpty(line) ? line : continuation + margin + (continuation ? line.replace(/^ /, layout.firstSpace ?? " ") : line);
  let written = lines.map((line, at) => (at > 0 ? led(line) : line)).join("");
  if (newMargin && first === "\n") written = (insert && continuation) + written;
  else if (newMargin && (insert || !wholeLines)) written = led(written);
  if (insert.endsWith("\n") && !wasBreak && old[end] !== "\n") written += end < old.length ? led("") : margin;

  // The last line of a trimmed text takes its own line end along, and leaves that of the line above.
  const lineEnd = /^\r?\n/.exec(source.slice(to, Math.min(to + 2, span.end)))?.[0];
  if (lineEnd && !insert && !newMargin && end === old.length && /^\r?\n$/.test(source.slice(from, endOf(start))))
    return { start: endOf(start), end: to + lineEnd.length, insert: "" };
  return { start: from, end: to, insert: written };
}

/** Where the source of the line that starts with an atom begins, margin included. `undefined` in mid-line. */
function lineStartAt(at: number, { source, span, old, atoms, margin, escapesBreaks }: Layout): number | undefined {
  if (at > 0) {
    const end = atoms[at - 1]?.end ?? 0;
    return old[at - 1] === "\n" && (escapesBreaks || source[end - 1] === "\n") ? end : undefined;
  }
  const start = (atoms[0]?.start ?? 0) - (old[0] === "\n" ? 0 : margin.length);
  return !escapesBreaks && start > span.start && source[start - 1] === "\n" ? start : undefined;
}

/** Skips the indentation of the closing quotes, where they follow a text's last line break. */
function closingAfter(offset: number, { source, span }: Layout): number {
  let at = offset;
  if (source[at - 1] === "\n") while (at < span.end && /[ \t]/.test(source.charAt(at))) at++;
  return at;
}

/** A literal's own quoting, or the variant that escapes line breaks if the author has written them as `\n`. */
function quotingOf({ start, end, atoms, quotings }: Literal, source: string): Quoting | undefined {
  const [own] = quotings;
  if (source.slice(start, end).includes("\n") || !atoms.some(({ text }) => text === "\n")) return own;
  return quotings.find(({ enclose, encode }) => enclose("") === own?.enclose("") && encode("\n") === "\\n") ?? own;
}

/** The line continuation to write after a new `\n`: the literal's own, unless most of its `\n` have none. */
function continuationIn(atoms: readonly Atom[], source: string): string {
  let [continuation, votes] = ["", 0];
  for (const [at, { text, end }] of atoms.entries()) {
    const next = atoms[at + 1];
    const gap = next && next.start > end ? source.slice(end, next.start) : "";
    const continues = gap !== "" && /^\\\r?\n[ \t]*$/.test(gap);
    if (continues) continuation = withLf(gap);
    if (text === "\n" && next && next.text !== "\n") votes += continues ? 1 : -1;
  }
  return votes < 0 ? "" : continuation;
}

/** The source line of each atom, counted from the first. */
export function sourceRowsOf(atoms: readonly Atom[], source: string): number[] {
  let [row, at] = [0, atoms[0]?.start ?? 0];
  return atoms.map(({ start }) => {
    while (at < start) if (source[at++] === "\n") row++;
    return row;
  });
}

/** Makes one atom of each `\r\n` line end, in the languages that keep both characters in the value. */
function withWholeLineEnds(atoms: readonly Atom[], source: string): readonly Atom[] {
  const isCr = (atom: Atom | undefined): boolean => atom?.text === "\r" && source.startsWith("\r\n", atom.start);
  if (!atoms.some(isCr)) return atoms;
  return atoms.flatMap((atom, at) =>
    isCr(atom) ? [] : isCr(atoms[at - 1]) ? { ...atom, start: atom.start - 1 } : atom,
  );
}
