import type { Slot } from "../slot";
import type { Atom } from "./atoms";

import { escaped, UNPRINTABLE } from "./escapes";

export interface Span {
  start: number;
  end: number;
}

/** The keys and indexes that lead to a value of a data file. */
export type DataPath = readonly (string | number)[];

/** One way to write a literal. Texts and sources have `\n` line ends here, and marks for interpolations. */
export interface Quoting {
  /** The source for a text between the delimiters, or `undefined` if this quoting cannot say it. */
  encode(text: string): string | undefined;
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
  /** Its own quoting, then those to fall back on. */
  quotings: readonly Quoting[];
  interpolates?: boolean;
  /** It cannot be rewritten as part of a longer expression, like a heredoc whose body follows the rest of its line. */
  alone?: boolean;
  /** Takes the place of `editLiteral`, for a literal whose line breaks depend on the text around them. */
  edit?: ((atoms: readonly Atom[], next: string, span: Span, cautious?: boolean) => string | undefined) | undefined;
}

/** Literals, and the operators and calls around them, that make one text. Holds no syntax node. */
export interface StringExpression extends Span {
  /** The variable, key or keyword argument that holds it. */
  name?: string | undefined;
  keys?: DataPath;
  atoms: readonly Atom[];
  literals: readonly Literal[];
  template: Slot["template"];
  /** Sources that may say a marked text, the nearest to the present style first. Reading them back decides. */
  rewrites(text: string): string[];
  /** Its source with only the changes that a marked text needs, unless they cannot be made. Reading it back decides. */
  edit(text: string, cautious: boolean): string | undefined;
  /** What a literal must hold for a part of the expression to come out as this marked text. */
  inset(text: string): string;
}

/** Lists a source's string expressions, or only those that touch a span. */
export type Reader = (source: string, near?: Span) => { expressions: StringExpression[]; wellFormed: boolean };

export function quoting(open: string, close: string, encode: Quoting["encode"]): Quoting {
  return { encode, enclose: (body) => open + body + close };
}

/** The one-line string in double quotes with backslash escapes, which most languages have. */
export const DOUBLE_QUOTED = quoting('"', '"', (text) => escaped(text, '["\\n\\t]'));

/** The text, unless it holds a character that only an escape can say. */
export function printable(text: string): string | undefined {
  return UNPRINTABLE.test(text) ? undefined : text;
}

/** The encoding of a literal that has no escapes, and so cannot hold what `forbidden` matches. */
export function verbatim(forbidden: RegExp): Quoting["encode"] {
  return (text) => (forbidden.test(text) ? undefined : printable(text));
}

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
