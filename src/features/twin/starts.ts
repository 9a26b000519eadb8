import { oneOf, type Random } from "../../base/random";
import { fenced } from "../../base/text/fenced";
import { fill } from "../../prompts/templates/template";
import type { TokenModel } from "../../providers/models/token-probabilities";
import request from "./shorten.md";

/**
 * Starting points for the search for a twin: a much shorter prompt on which the model behaves like it does on the
 * original.
 */

/** A token, or a variable. A variable is pinned: it is never removed, and does not count towards the length. */
export interface TwinToken {
  text: string;
  pinned: boolean;
}

export interface TwinConstraints {
  model: TokenModel;
  /** Matches the prompt's variables. */
  variables: RegExp;
  /** The most tokens of a twin. */
  length: number;
}

export const textOf = (pieces: readonly TwinToken[]): string =>
  pieces
    .map(({ text }) => text)
    .join("")
    .trim();

export function lengthOf(text: string, { model, variables }: Omit<TwinConstraints, "length">): number {
  return text.split(variables).reduce((total, stretch) => total + model.count(stretch), 0);
}

export function piecesOf(text: string, { model, variables }: Omit<TwinConstraints, "length">): TwinToken[] {
  const pins = text.match(variables) ?? [];
  return text
    .split(variables)
    .flatMap((stretch, at) => [
      ...model.pieces(stretch).map((piece) => ({ text: piece, pinned: false })),
      ...pins.slice(at, at + 1).map((pin) => ({ text: pin, pinned: true })),
    ]);
}

/** Keeps every variable, and the highest-ranked tokens that fit the length, in their original order. */
function keeping(
  pieces: readonly TwinToken[],
  rank: (at: number) => number,
  constraints: TwinConstraints,
): TwinToken[] {
  const ranked = [...pieces.keys()].filter((at) => !pieces[at]?.pinned).sort((a, b) => rank(b) - rank(a));
  for (let count = constraints.length; ; count--) {
    const kept = new Set(ranked.slice(0, count));
    const some = pieces.flatMap((piece, at) =>
      // If the token before a variable was dropped, add a line break, so that the variable does not run into another
      // word.
      piece.pinned
        ? { ...piece, text: at === 0 || kept.has(at - 1) ? piece.text : `\n${piece.text}` }
        : kept.has(at)
          ? piece
          : [],
    );
    if (count === 0 || lengthOf(textOf(some), constraints) <= constraints.length) return some;
  }
}

/** The prompt truncated to the twin's length: the baseline that a twin has to beat. */
export function cutTo(pieces: readonly TwinToken[], constraints: TwinConstraints): TwinToken[] {
  return keeping(pieces, (at) => -at, constraints);
}

/** Four starting points: the prompt's start, its end, its most surprising tokens, and the model's own summary of it. */
export async function warmStarts(
  pieces: readonly TwinToken[],
  surprisals: readonly number[],
  constraints: TwinConstraints,
): Promise<TwinToken[][]> {
  const content = fill(request, { words: Math.ceil(constraints.length * 0.7), text: fenced(textOf(pieces)) });
  const { text } = await constraints.model.sample([{ role: "user", content }], 2 * constraints.length);
  return [
    cutTo(pieces, constraints),
    keeping(pieces, (at) => at, constraints),
    keeping(pieces, (at) => surprisals[at] ?? 0, constraints),
    startingFrom(text.replace(/`{3}\w*/g, ""), pieces, constraints),
  ];
}

/** Makes a starting point of any text, by appending the variables that it lacks. */
export function startingFrom(text: string, original: readonly TwinToken[], constraints: TwinConstraints): TwinToken[] {
  const lacking = original.filter(({ pinned, text: pin }) => pinned && !text.includes(pin));
  return cutTo(
    [...piecesOf(text.trim(), constraints), ...lacking.map((pin) => ({ ...pin, text: `\n${pin.text}` }))],
    constraints,
  );
}

export function coldStart(pieces: readonly TwinToken[], constraints: TwinConstraints, random: Random): TwinToken[] {
  const free = pieces.filter(({ pinned, text }) => !pinned && !/[{}]/.test(text));
  return cutTo(
    pieces.map((piece) => (piece.pinned ? piece : (oneOf(free, random) ?? piece))),
    constraints,
  );
}
