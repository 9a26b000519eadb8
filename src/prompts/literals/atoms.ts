import type { Interpolation } from "../slot";

/** One character of a string's value, or one interpolation, with the span of source that produces it. */
export interface Atom {
  text: string;
  start: number;
  end: number;
  hole?: Hole;
}

/** An interpolation: a hole in a string, which the program fills at run time. */
export interface Hole extends Interpolation {
  /** The code to write if the hole is an operand of `+`, and so lies outside any literal. */
  operand?: string;
  /** The hole is filled by position, like `%s`, so it cannot move or repeat. */
  positional?: boolean;
}

/** How the source between a literal's delimiters is read. */
export interface DecodeOptions {
  /** Matches each escape sequence. Needs the `g` flag. */
  escapes?: RegExp;
  /** The characters that an escape sequence stands for. */
  resolve?(sequence: string): string;
  holes?: readonly Atom[];
  /** How many blanks at the start of each line are only layout. */
  margin?: number;
  /** The language leaves a file's `\r\n` in the value, where most make it `\n`. */
  keepsCr?: boolean;
}

/** The atoms of the source between a literal's delimiters. */
export function decode(source: string, start: number, end: number, decoding: DecodeOptions): Atom[] {
  const atoms: Atom[] = [];
  let at = start;
  for (const hole of decoding.holes ?? []) {
    decodeStretch(source, at, hole.start, decoding, atoms);
    atoms.push(hole);
    at = hole.end;
  }
  decodeStretch(source, at, end, decoding, atoms);
  return atoms;
}

function decodeStretch(source: string, from: number, to: number, decoding: DecodeOptions, atoms: Atom[]): void {
  const { escapes, resolve, margin = 0, keepsCr } = decoding;
  const stretch = source.slice(from, to);
  const nextEscape = (at: number): RegExpExecArray | null => {
    if (!escapes) return null;
    escapes.lastIndex = at - from;
    return escapes.exec(stretch);
  };
  let next = nextEscape(from);
  let at = from;
  while (at < to) {
    if (margin > 0 && source[at - 1] === "\n") {
      const limit = Math.min(at + margin, to);
      while (at < limit && (source[at] === " " || source[at] === "\t")) at++;
      if (at === to) return;
      if (next && from + next.index < at) next = nextEscape(at);
    }
    const start = at;
    if (next && from + next.index === at) {
      at += next[0].length;
      for (const text of (resolve?.(next[0]) ?? "").split("")) atoms.push({ text, start, end: at });
      next = nextEscape(at);
    } else {
      at += !keepsCr && source[at] === "\r" && source[at + 1] === "\n" ? 2 : 1;
      atoms.push({ text: source.charAt(at - 1), start, end: at });
    }
  }
}

/** The atom for an interpolation that stands inside a literal. */
export function holeAt(source: string, start: number, end: number, expression: string): Atom {
  const token = withLf(source.slice(start, end));
  return { text: token, start, end, hole: { token, expression: withLf(expression).trim() } };
}

export function textOf(atoms: readonly Atom[]): string {
  let text = "";
  for (const atom of atoms) text += atom.text;
  return text;
}

export function holesOf(atoms: readonly Atom[]): Hole[] {
  const holes: Hole[] = [];
  for (const { hole } of atoms) if (hole) holes.push(hole);
  return holes;
}

/** A text with one character for each atom, so that a match in it is a range of atoms. */
export function outline(atoms: readonly Atom[]): string {
  let text = "";
  for (const atom of atoms) text += atom.hole ? "\uFFFC" : atom.text;
  return text;
}

/** The atoms that a global pattern does not match. */
export function without(atoms: readonly Atom[], pattern: RegExp): Atom[] {
  const dropped = new Uint8Array(atoms.length);
  for (const match of outline(atoms).matchAll(pattern)) dropped.fill(1, match.index, match.index + match[0].length);
  return atoms.filter((_, index) => !dropped[index]);
}

export function withLf(text: string): string {
  return text.replaceAll("\r\n", "\n");
}
