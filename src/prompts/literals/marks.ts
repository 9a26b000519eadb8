import type { Hole } from "./atoms";
import { literally } from "./escapes";

/**
 * While a text is escaped and indented, each interpolation in it is a single character that passes through untouched.
 * Lone surrogates serve, since no text that can be saved holds one.
 */
export const MARK = /\p{Cs}/u;
const FIRST = 0xdc00;

/** The text with a mark for each known token. Of two tokens that start alike, the longer wins. */
export function marked(text: string, holes: readonly Hole[]): string {
  if (holes.length === 0) return text;
  const tokens = holes.map((hole) => hole.token);
  const pattern = tokens.toSorted((a, b) => b.length - a.length).map(literally);
  return text.replace(new RegExp(pattern.join("|"), "g"), (token) =>
    String.fromCharCode(FIRST + tokens.indexOf(token)),
  );
}

export function markedHoles(text: string, holes: readonly Hole[]): Hole[] {
  return [...text.matchAll(/\p{Cs}/gu)].flatMap(([mark]) => holes[mark.charCodeAt(0) - FIRST] ?? []);
}

export function unmarked(source: string, holes: readonly Hole[]): string {
  return source.replace(/\p{Cs}/gu, (mark) => {
    const hole = holes[mark.charCodeAt(0) - FIRST];
    return hole?.operand ?? hole?.token ?? mark;
  });
}
