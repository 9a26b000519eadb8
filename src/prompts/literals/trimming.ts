import { type Atom, outline, withLf, without } from "./atoms";
import { hanging, indented, marginOf } from "./layout";

/** What a call such as `dedent` or `strip` makes of a string, and how to lay out a new text for it. */
export interface Trimmed {
  atoms: readonly Atom[];
  /** The string to pass to the call, for it to return `text`. */
  pad(text: string): string;
  /** Like `pad`, for a text that is only a span of the string. */
  inset(text: string): string;
}

export type Trim = (atoms: readonly Atom[]) => Trimmed;

/** Drops the characters of the class `blank` from one end or both. */
export function strip(blank: string, ends: "start" | "end" | "both" = "both"): Trim {
  const isBlank = new RegExp(blank);
  return (atoms) => {
    const kept = (atom: Atom): boolean => atom.hole !== undefined || !isBlank.test(atom.text);
    const from = ends === "end" ? 0 : Math.max(atoms.findIndex(kept), 0);
    const to = ends === "start" ? atoms.length : atoms.findLastIndex(kept) + 1;
    const [lead, trail] = [outline(atoms.slice(0, from)), outline(atoms.slice(to))];
    return { atoms: atoms.slice(from, to), pad: (text) => withLf(lead) + text + withLf(trail), inset: (text) => text };
  };
}

/** The table of a language's methods that strip both ends, the start and the end. */
export function strips(blank: string, both: string, start: string, end: string): [string, Trim][] {
  return [
    [both, strip(blank)],
    [start, strip(blank, "start")],
    [end, strip(blank, "end")],
  ];
}

function untrimmed(atoms: readonly Atom[]): Trimmed {
  return { atoms, pad: (text) => text, inset: (text) => text };
}

export function chained(trims: readonly Trim[]): Trim {
  if (trims.length < 2) return trims[0] ?? untrimmed;
  return (atoms) =>
    trims.reduce<Trimmed>((inner, trim) => {
      const outer = trim(inner.atoms);
      return {
        atoms: outer.atoms,
        pad: (text) => inner.pad(outer.pad(text)),
        inset: (text) => inner.inset(outer.inset(text)),
      };
    }, untrimmed(atoms));
}

/** A character with Unicode's White_Space property, which is what C#, Go and Rust trim. */
export const UNICODE_BLANK = "(?!\\uFEFF)[\\s\\x85]";
/** A character that Python takes for white space. */
export const PYTHON_BLANK = "(?:(?!\\uFEFF)[\\s\\x1c-\\x1f\\x85])";
const INLINE_BLANK = `(?:(?!\\n)${PYTHON_BLANK})`;
const LINE_OR_INDENT = new RegExp(`\\n|^${INLINE_BLANK}`);
const LATER_INDENTS = new RegExp(`(?<=\\n)${INLINE_BLANK}*(?!${PYTHON_BLANK}|$)`, "g");

/** Python's `textwrap.dedent`: removes the blanks that all lines start with, and empties lines that are only blanks. */
export function textwrapDedent(atoms: readonly Atom[]): Trimmed {
  const whole = outline(atoms);
  const indents = whole.match(/(?<=^|\n)[ \t]*(?=[^ \t\n])/g) ?? [];
  let margin = marginOf(whole) ?? "";
  while (!indents.every((indent) => indent.startsWith(margin))) margin = margin.slice(0, -1);
  const closing = /\n([ \t]*)$/.exec(whole)?.[1] ?? "";
  return {
    atoms: without(atoms, new RegExp(`(?<=^|\\n)(?:[ \\t]+(?=\\n|$)|${margin})`, "g")),
    pad: (text) => indented(text, margin) + (text.endsWith("\n") ? closing : ""),
    inset: (text) => hanging(text, margin),
  };
}

/** Python's `inspect.cleandoc`, which is also how frameworks read a docstring. */
export const cleandoc: Trim = chained([expandTabs, dedentAfterFirstLine, strip("\\n")]);

function expandTabs(atoms: readonly Atom[]): Trimmed {
  if (!atoms.some((atom) => atom.text === "\t")) return untrimmed(atoms);
  let column = 0;
  const expanded = atoms.flatMap((atom) => {
    const width = atom.text === "\t" ? 8 - (column % 8) : 1;
    if (/^[\r\n]$/.test(atom.text)) column = 0;
    else if (!/^[\uDC00-\uDFFF]$/.test(atom.text)) column += width;
    return atom.text === "\t" ? Array.from({ length: width }, () => ({ ...atom, text: " " })) : [atom];
  });
  return untrimmed(expanded);
}

function dedentAfterFirstLine(atoms: readonly Atom[]): Trimmed {
  const whole = outline(atoms);
  if (!LINE_OR_INDENT.test(whole)) return untrimmed(atoms);
  const indents = whole.match(LATER_INDENTS) ?? [];
  const closing = /\n( *)$/.exec(whole)?.[1];
  const width = indents.length > 0 ? Math.min(...indents.map((indent) => indent.length)) : undefined;
  const margin = " ".repeat(width ?? closing?.length ?? 0);
  return {
    atoms: without(atoms, new RegExp(`^${INLINE_BLANK}+|(?<=\\n)${INLINE_BLANK}{0,${width ?? 0}}`, "g")),
    pad: (text) => hanging(text, margin).replace(/(?<=\n) +$/, closing ?? ""),
    inset: (text) => hanging(text, margin),
  };
}

/** The `dedent` package of JavaScript: removes the least indentation among indented lines, then trims. */
export const scriptDedent: Trim = chained([dedentIndentedLines, strip("\\s")]);

function dedentIndentedLines(atoms: readonly Atom[]): Trimmed {
  const whole = outline(atoms);
  const margin = marginOf(whole.replace(/^[^ \t\n].*/gm, "")) ?? "";
  const closing = /\n([ \t]*)$/.exec(whole)?.[1]?.slice(0, margin.length) ?? "";
  return {
    atoms: without(atoms, new RegExp(`(?<=^|\\n)[ \\t]{0,${margin.length}}`, "g")),
    pad: (text) => hanging(text, margin).replace(/(?<=\n)[ \t]+$/, closing),
    inset: (text) => hanging(text, margin),
  };
}
