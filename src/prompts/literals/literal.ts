import type { Slot } from "../slot";
import type { Atom } from "./atoms";

import { escaped, UNPRINTABLE } from "./escapes";

export interface Span {
  start: number;
  end: number;
}

/** The keys and indexes that lead to a value of a data file. */
export type DataPath = readonly (string | number)[];

/**
 * One way to write a literal. Texts and sources here have `\n` line ends, and a one-character mark for each
 * interpolation.
 */
export interface Quoting {
  /** The source between the delimiters for a text, or `undefined` if this quoting cannot hold the text. */
  encode(text: string): string | undefined;
  /** Puts the delimiters around an encoded text. */
  enclose(body: string): string;
  /** The indentation that `enclose` gives each line. */
  margin?: string;
  /** Takes the place of `encode` in an edit, where `encode` also lays out lines. */
  inline?: Quoting["encode"];
  /** How to write a space right after a line continuation, where the language would skip it. */
  firstSpace?: string;
}

export interface Literal extends Span {
  atoms: readonly Atom[];
  /** The literal's own quoting, then those to fall back on. */
  quotings: readonly Quoting[];
  interpolates?: boolean;
  /**
   * The literal cannot be rewritten as part of a longer expression, like a heredoc whose body follows the rest of its
   * line.
   */
  alone?: boolean;
  /** Takes the place of `editLiteral`, for a literal whose line breaks depend on the text around them. */
  edit?: ((atoms: readonly Atom[], next: string, span: Span, cautious?: boolean) => string | undefined) | undefined;
}

/** Literals, and the operators and calls around them, that make one text. Holds no syntax node. */
export interface StringExpression extends Span {
  /** The variable, key or keyword argument that holds the expression. */
  name?: string | undefined;
  keys?: DataPath;
  atoms: readonly Atom[];
  literals: readonly Literal[];
  template: Slot["template"];
  /**
   * Whole new sources for a marked text, the closest to the present style first. The caller must check that one reads
   * back.
   */
  rewrites(text: string): string[];
  /**
   * The source with only the changes that a marked text needs, if they can be made. The caller must check that it reads
   * back.
   */
  edit(text: string, cautious: boolean): string | undefined;
  /** What a literal must hold so that, after the calls around it, a span of the value is this marked text. */
  inset(text: string): string;
}

/** Lists a source's string expressions, or only those that touch a span. */
export type Reader = (source: string, near?: Span) => { expressions: StringExpression[]; wellFormed: boolean };

export function quoting(open: string, close: string, encode: Quoting["encode"]): Quoting {
  return { encode, enclose: (body) => open + body + close };
}

/** The one-line string in double quotes with backslash escapes, which most languages have. */
export const DOUBLE_QUOTED = quoting('"', '"', (text) => escaped(text, '["\\n\\t]'));

/** The text, or `undefined` if it has a character that can only be written as an escape. */
export function printable(text: string): string | undefined {
  return UNPRINTABLE.test(text) ? undefined : text;
}

/** The encoding of a literal that has no escapes, and so cannot hold what `forbidden` matches. */
export function verbatim(forbidden: RegExp): Quoting["encode"] {
  return (text) => (forbidden.test(text) ? undefined : printable(text));
}

/** The text as a literal in each of the quotings that can hold it. */
export function quoted(text: string, quotings: readonly Quoting[]): string[] {
  return quotings.flatMap(({ encode, enclose }) => {
    const body = encode(text);
    return body === undefined ? [] : [enclose(body)];
  });
}

/** The last word of a label such as `self.prompt`, `$prompt` or `"system-prompt"`. */
export function identifierIn(label: string): string | undefined {
  return label.match(/[\p{L}_][\p{L}\p{N}_-]*/gu)?.at(-1);
}
