import { type Atom, textOf } from "../atoms";
import { editWords, type ScalarStyle } from "../editing/in-yaml";
import { hanging, withLineEnds } from "../layout";
import { type Literal, printable, type Quoting, type Span } from "../literal";

type Edit = NonNullable<Literal["edit"]>;

/** Edits a plain or quoted scalar that has several lines. `escapes`: it is in double quotes. */
export function flowEdit(source: string, scalar: Span, encode: Quoting["encode"], escapes: boolean): Edit {
  return (atoms, next, span) => {
    const code = source.slice(scalar.start, scalar.end);
    const margin = secondIndent(code);
    const escapesBreaks = escapes && !/\n[ \t]*\r?\n/.test(code);
    const space = (text: string): string | undefined => {
      if (!text.includes("\n")) return text;
      return /^\n+$/.test(text) && !escapesBreaks ? `${text}\n` : escapes ? encode(text) : undefined;
    };
    const words = editWords(source, atoms, next, { encode, space, margin, block: false });
    const [old, fresh] = [edgesOf(textOf(atoms)), edgesOf(next)];
    const [head, tail] = aroundWords(source, atoms, span);
    const edge = (side: 0 | 1, kept: string, quote: string): string | undefined => {
      const blanks = old[side] === fresh[side] ? undefined : space(fresh[side]);
      if (blanks === undefined) return old[side] === fresh[side] ? kept : undefined;
      const written = withLineEnds(hanging(blanks, margin), source, span.start);
      return side === 0 ? quote + written : written + quote;
    };
    const quote = span.start === scalar.start ? (/^["']/.exec(code)?.[0] ?? "") : "";
    const [open, close] = [edge(0, head, quote), edge(1, tail, quote)];
    return words && open !== undefined && close !== undefined ? open + words + close : undefined;
  };
}

/** Edits a block. Its header changes only where the white space at an end of the text requires it. */
export function blockEdit(source: string, start: number, margin: string, depth: number): Edit {
  const style = blockStyle(margin, source[start] === ">");
  return (atoms, next, span) => {
    const words = editWords(source, atoms, next, style);
    const [[oldLead, oldTrail], [lead, trail]] = [edgesOf(textOf(atoms)), edgesOf(next)];
    let [head, tail] = aroundWords(source, atoms, span);
    if (!words) return undefined;
    if (span.start !== start) return lead === oldLead && trail === oldTrail ? head + words + tail : undefined;

    const laidOut = (text: string): string => withLineEnds(hanging(text, margin), source, start);
    if (lead !== oldLead) {
      head = (/^.*/.exec(head)?.[0] ?? "") + laidOut(`\n${lead}`);
      if (/[ \t]/.test(lead)) head = head.replace(/^.(?![-+]?\d)/, `$&${depth}`);
    }
    if (trail !== oldTrail) {
      head = head.replace(/^(.\d?)[-+]?/, `$1${chompingFor(trail)}`);
      tail = laidOut(trail.replace(/\n$/, "")).replace(/(?<=\n) +$/, (blanks) => (blanks === margin ? "" : blanks));
    }
    return head + words + tail;
  };
}

/**
 * Turns a multi-line plain scalar that would need quotes into a folded block, since only its first line changes then.
 */
export function asFoldedBlock(
  source: string,
  { start, end }: Span,
  atoms: readonly Atom[],
  next: string,
): string | undefined {
  const margin = secondIndent(source.slice(start, end));
  const words = editWords(source, atoms, next, blockStyle(margin, true));
  return words && withLineEnds(`>${next.endsWith("\n") ? "" : "-"}\n${margin}`, source, start) + words;
}

/** The indicator in a block's header that keeps exactly the line breaks at the end of `text`. */
export function chompingFor(text: string): "+" | "" | "-" {
  return text.endsWith("\n\n") ? "+" : text.endsWith("\n") ? "" : "-";
}

function blockStyle(margin: string, folded: boolean): ScalarStyle {
  return {
    encode: printable,
    // A folded block reads one line break between unindented lines as a space.
    space: (text, indented) => (folded && !indented && /^[ \t]*\n+$/.test(text) ? `${text}\n` : text),
    margin,
    block: true,
  };
}

function secondIndent(code: string): string {
  return /\n([ \t]*)\S/.exec(code)?.[1] ?? "";
}

/** The white space before a text's first word, and after its last. */
function edgesOf(text: string): [string, string] {
  let end = text.length;
  while (/[ \t\n]/.test(text.charAt(end - 1))) end--;
  return [/^[ \t\n]*/.exec(text)?.[0] ?? "", text.slice(end)];
}

/** The source of a span before its first word, and after its last. */
function aroundWords(source: string, atoms: readonly Atom[], { start, end }: Span): [string, string] {
  const isWord = ({ text }: Atom): boolean => !/[ \t\n]/.test(text);
  return [source.slice(start, atoms.find(isWord)?.start ?? end), source.slice(atoms.findLast(isWord)?.end ?? end, end)];
}
