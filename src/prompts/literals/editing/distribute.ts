import type { Splice } from "../../splice";
import { textEdits } from "./diff";

/**
 * A segment of a new text. `at` is the index of the old piece that will hold it, and is unset if it needs a new piece.
 */
export interface TextSegment {
  at?: number;
  text: string;
}

export interface OldPiece {
  text: string;
  /** The piece's source line, counted in any way that tells lines apart. */
  row: number;
  /** The piece is an operand, to which no text can be added. */
  closed?: boolean;
}

/**
 * Distributes a new text over the pieces of the old text, so that each piece keeps its surviving characters. A piece
 * may be left empty. `standsAlone` says whether a text inserted right before the piece `at` gets a piece of its own.
 */
export function distributeText(
  pieces: readonly OldPiece[],
  next: string,
  standsAlone: (insert: string, at: number) => boolean,
): TextSegment[] {
  const old = pieces.map(({ text }) => text).join("");
  const owners = pieces.flatMap(({ text }, at) => new Array<number>(text.length).fill(at));
  const rows = owners.map((owner) => pieces[owner]?.row ?? 0);
  const texts = pieces.map(() => "");
  const added = new Map<number, string>();

  const hostOf = ({ start, end, insert }: Splice): number | undefined => {
    const [left, right] = [owners[start - 1], owners[start]];
    const isOpen = (at: number | undefined): boolean => at !== undefined && !pieces[at]?.closed;
    if (end > start) return [right, owners[end - 1], left, owners[end]].find(isOpen) ?? right;
    if (left === right) return right ?? 0;
    if (standsAlone(insert, right ?? pieces.length)) return undefined;
    const sides = /\s/.test(old.charAt(start - 1)) ? [right, left] : [left, right];
    return sides.find(isOpen) ?? left ?? right;
  };
  let at = 0;
  for (const edit of [...textEdits(old, next, rows), { start: old.length, end: old.length, insert: "" }]) {
    for (; at < edit.start; at++) texts[owners[at] ?? 0] += old.charAt(at);
    at = edit.end;
    if (!edit.insert) continue;
    const host = hostOf(edit);
    if (host === undefined) added.set(owners[edit.start] ?? pieces.length, edit.insert);
    else texts[host] += edit.insert;
  }
  const addedBefore = (index: number): TextSegment[] => (added.has(index) ? [{ text: added.get(index) ?? "" }] : []);
  return [
    ...texts.flatMap((text, index) => [...addedBefore(index), { at: index, text }]),
    ...addedBefore(pieces.length),
  ];
}
