import { type Atom, type Hole, holesOf, textOf } from "./atoms";
import { tokenPattern } from "./escapes";

/**
 * While a text is escaped and indented, each interpolation in it is replaced by a mark: one character that passes
 * through untouched. The marks are lone surrogates, since no text that can be saved holds one.
 */
export const MARK = /\p{Cs}/u;
const FIRST = 0xdc00;
/** Fewer characters in common than this may be chance. */
const LEAST_SHARED = 4;

/**
 * The text with a mark for each token of the old value's interpolations.
 * Where the old value has a token as plain text too, as `f"{x} {{x}}"` has, the words around it tell which is meant.
 */
export function marked(text: string, old: readonly Atom[], undecided: (token: string) => never): string {
  const tokens = holesOf(old).map((hole) => hole.token);
  if (tokens.length === 0) return text;
  const pattern = tokenPattern(tokens);
  const original = textOf(old);
  const holeStarts = new Set<number>();
  let length = 0;
  for (const atom of old) {
    if (atom.hole) holeStarts.add(length);
    length += atom.text.length;
  }
  const places = [...original.matchAll(pattern)];
  const plain = new Set(places.flatMap(({ 0: token, index }) => (holeStarts.has(index) ? [] : [token])));

  return text.replace(pattern, (token, at: number) => {
    const mark = String.fromCharCode(FIRST + tokens.indexOf(token));
    if (!plain.has(token)) return mark;
    const likeness = (isHole: boolean): number =>
      Math.max(
        0,
        ...places
          .filter((place) => place[0] === token && holeStarts.has(place.index) === isHole)
          .map(
            ({ index }) =>
              sharedRun(text, at - 1, original, index - 1, -1) +
              sharedRun(text, at + token.length, original, index + token.length, 1),
          ),
      );
    const lead = likeness(true) - likeness(false);
    if (Math.abs(lead) < LEAST_SHARED) return undecided(token);
    return lead > 0 ? mark : token;
  });
}

/** A value with a mark for each interpolation, and so with one character for each atom. */
export function markedText(atoms: readonly Atom[], holes: readonly Hole[]): string {
  let result = "";
  for (const { text, hole } of atoms) {
    result += hole ? String.fromCharCode(FIRST + holes.findIndex(({ token }) => token === hole.token)) : text;
  }
  return result;
}

/** How many characters two texts share from an offset in each, going one way. */
function sharedRun(one: string, at: number, other: string, otherAt: number, step: 1 | -1): number {
  let run = 0;
  while (one[at + run * step] !== undefined && one[at + run * step] === other[otherAt + run * step]) run++;
  return run;
}

export function markedHoles(text: string, holes: readonly Hole[]): Hole[] {
  return [...text.matchAll(/\p{Cs}/gu)].flatMap(([mark]) => holes[mark.charCodeAt(0) - FIRST] ?? []);
}

/** Replaces each mark with its interpolation as written inside a literal. */
export function withTokens(source: string, holes: readonly Hole[]): string {
  return source.replace(/\p{Cs}/gu, (mark) => holes[mark.charCodeAt(0) - FIRST]?.token ?? mark);
}

/** Replaces each mark with its source: the code of an operand, or else the interpolation. */
export function unmarked(source: string, holes: readonly Hole[]): string {
  return source.replace(/\p{Cs}/gu, (mark) => {
    const hole = holes[mark.charCodeAt(0) - FIRST];
    return hole?.operand ?? hole?.token ?? mark;
  });
}
