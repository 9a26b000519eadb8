import { type Atom, textOf } from "../atoms";
import { withLineEnds } from "../layout";
import type { Quoting } from "../literal";
import { originsOf, textEdits } from "./diff";
import { sourceRowsOf } from "./in-literal";

/** How one style of YAML scalar writes words, and the white space between them. */
export interface ScalarStyle {
  encode: Quoting["encode"];
  /** The source for white space between two words, without margins. `indented`: the first word's line starts with a blank. */
  space(text: string, indented: boolean): string | undefined;
  margin: string;
  /** A block reads lines that start with a blank differently, and keeps the blanks that end a line. */
  block: boolean;
}

/** The white space between two old words. */
interface Space {
  text: string;
  code: string;
  indented: boolean;
  used?: boolean;
}

const WORDS = /([ \t\n]*)([^ \t\n]+)/g;
const LEAST_WIDTH = 80;

/**
 * The source from a scalar's first word to its last, for the words of `next`. What a line break means in YAML depends
 * on its neighbours, so each run of white space is kept or written as a whole. `undefined` if the style cannot hold the
 * text.
 */
export function editWords(
  source: string,
  atoms: readonly Atom[],
  next: string,
  style: ScalarStyle,
): string | undefined {
  const old = textOf(atoms);
  const origins = originsOf(textEdits(old, next, sourceRowsOf(atoms, source)), old.length);
  const spaces = spacesOf(source, atoms, old, style);
  const isFold = (space: Space | undefined): boolean => space?.text === " " && space.code.includes("\n");
  const lines = source.slice(atoms[0]?.start, atoms.at(-1)?.end).split("\n");
  const width = spaces.some(isFold) ? lines.reduce((most, line) => Math.max(most, line.length), LEAST_WIDTH) : Infinity;
  const lineEnd = style.block ? /\r?\n/ : /[ \t]*\r?\n/;
  const laidOut = (code: string, near: number): string =>
    withLineEnds(code.replace(/\n(?!\n)/g, `\n${style.margin}`), source, atoms[near]?.start ?? 0);

  const parts: string[] = [];
  let [column, indented, near, previous] = [style.margin.length, false, 0, ""];
  for (const { 1: blanks = "", 2: word = "", index } of next.matchAll(WORDS)) {
    const from = index + blanks.length;
    const [left = -1, right = -1] = [origins[index - 1], origins[from]];
    if (left >= 0) near = left;
    const [after, before] = [left < 0 ? undefined : spaces[left + 1], spaces[right - 1]];
    const own = spaces[origins[index] ?? -1];
    const fitting = [own, after, before].filter(
      (space) => space?.text === blanks && !space.used && (space.indented === indented || !space.code.includes("\n")),
    );
    // Where words between two lines are removed, the lines stay apart.
    const kept = fitting.find(isFold) ?? fitting[0];
    if (kept) kept.used = true;
    const isNew = origins[index] === -1;
    const afterLine = /[.!?:]$/.test(previous) && (left === old.trimEnd().length - 1 || isFold(before));
    const wraps =
      isNew && blanks === " " && !indented && width < Infinity && (afterLine || column + word.length >= width);
    const fresh = index === 0 ? "" : wraps ? "\n" : style.space(blanks, indented);
    let gap = index > 0 && kept ? kept.code : fresh && laidOut(fresh, near);
    const code = wordCode(source, atoms, origins, from, word, style);
    if (gap === undefined || code === undefined) return undefined;
    const oldEnd = after && lineEnd.exec(after.code)?.[0];
    if (oldEnd && !after.code.includes("\\") && !gap.includes("\\")) gap = gap.replace(lineEnd, oldEnd);

    parts.push(gap, code);
    column = (gap.includes("\n") ? gap.length - gap.lastIndexOf("\n") - 1 : column + gap.length) + code.length;
    if (index === 0 || blanks.includes("\n")) indented = style.block && /[ \t]$/.test(blanks);
    previous = word;
  }
  return parts.join("");
}

/** For each blank between two old words, the run of white space that it belongs to. */
function spacesOf(source: string, atoms: readonly Atom[], old: string, { block }: ScalarStyle): (Space | undefined)[] {
  const spaces = new Array<Space | undefined>(old.length).fill(undefined);
  let indented = false;
  for (const { 1: text = "", index } of old.matchAll(WORDS)) {
    const end = index + text.length;
    if (index > 0)
      spaces.fill({ text, indented, code: source.slice(atoms[index - 1]?.end, atoms[end]?.start) }, index, end);
    if (index === 0 || text.includes("\n")) indented = block && /[ \t]$/.test(text);
  }
  return spaces;
}

/** A word's source. The characters that it already had keep their old source, with its escapes and continuations. */
function wordCode(
  source: string,
  atoms: readonly Atom[],
  origins: readonly number[],
  from: number,
  word: string,
  { encode }: ScalarStyle,
): string | undefined {
  let code = "";
  for (let start = 0, end = 1; start < word.length; start = end++) {
    const origin = origins[from + start] ?? -1;
    while (end < word.length && origins[from + end] === (origin < 0 ? -1 : origin + end - start)) end++;
    const last = origin + end - start - 1;
    const part = origin < 0 ? encode(word.slice(start, end)) : source.slice(atoms[origin]?.start, atoms[last]?.end);
    if (part === undefined) return undefined;
    code += part;
  }
  return code;
}
