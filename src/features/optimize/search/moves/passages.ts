import type { Part } from "../../../../prompts/part";
import type { Splice } from "../../../../prompts/splice";
import { tokenPattern, tokensOf } from "../../../../prompts/templates/template";
import { hunksOf, sentencesOf } from "../../../../prompts/write-back/hunks";
import { type WordTokenizer, wordTokenizerOf } from "../../../../prompts/write-back/words";

/** A stretch of an instruction that can be moved or left out. */
export type TextPassage = Pick<Splice, "start" | "end"> & { text: string };

function wordTokenizerFor({ template }: Part): WordTokenizer {
  return wordTokenizerOf({ interpolations: tokensOf(template).map((token) => ({ token, expression: token })) });
}

/** A text's sentences and lines, except those that contain a variable or overlap a passage under `keep`. */
export function removableSentences(text: string, part: Part): TextPassage[] {
  return sentencesOf(text, wordTokenizerFor(part)).filter((sentence) => isRemovable(sentence.text, part));
}

/** A text's paragraphs, except those that contain a variable or overlap a passage under `keep`. */
export function removableParagraphs(text: string, part: Part): TextPassage[] {
  return [...text.matchAll(/\S(?:[^\n]|\n(?![ \t]*\n))*/g)]
    .map(({ 0: body, index }) => ({ start: index, end: index + body.trimEnd().length, text: body.trimEnd() }))
    .filter((paragraph) => isRemovable(paragraph.text, part));
}

function isRemovable(text: string, { template, keep }: Part): boolean {
  return text.search(tokenPattern(template)) < 0 && !keep.some((kept) => kept.includes(text) || text.includes(kept));
}

/** Removes a passage. Of the white space before and after it, the run with more line breaks stays. */
export function withoutPassage(text: string, { start, end }: TextPassage): string {
  const [before, after] = [text.slice(0, start).trimEnd(), text.slice(end).trimStart()];
  const gaps = [text.slice(before.length, start), text.slice(end, text.length - after.length)];
  const [gap = ""] = gaps.sort((a, b) => b.split("\n").length - a.split("\n").length);
  return before && after ? before + gap + after : before + after;
}

/** The changes from `before` to `after`, sentence by sentence. */
export function changesIn(before: string, after: string, part: Part): Splice[] {
  return hunksOf(before, after, wordTokenizerFor(part));
}
