import { lineAt } from "../../base/files/text-file";
import { NearDuplicateIndex, wordsIn } from "../../base/text/near-duplicates";
import type { Slot } from "../../prompts/slot";
import { sourceMapOf } from "../../prompts/source-map";
import { type Finding, toFileFinding } from "./finding";

const FEWEST_WORDS = 3;
const MOST_FINDINGS = 20;
const NEAR = 0.9;
/** Bounds the work, since each sentence is compared with all the earlier ones. */
const MOST_SENTENCES = 2000;
/** Examples, code, tables, headings and a transcript's turns repeat themselves on purpose. */
const NO_INSTRUCTION =
  /```[\s\S]*?```|<(examples?)>[\s\S]*?<\/\1>|^[ \t]*(?:[|#{"<]|(?:input|output|user|assistant|answer|question|label|[qa]):).*$/gim;
const SENTENCE = /(?<=^[ \t]*(?:[-*•] +|\d+[.)] +)?|[.!?] +|[。！？])\p{L}.*?(?:[.!?](?=\s|$)|[。！？]|$)/gmu;

export function repeatsIn(slot: Slot, source: string): Finding[] {
  // Text from a web page has no-break spaces.
  const text = slot.text.replaceAll("\u00a0", " ");
  const prose = text.replace(NO_INSTRUCTION, (skipped) => skipped.replace(/[^\n]/g, " "));
  let found = 0;
  const seen = new NearDuplicateIndex<{ start: number; words: string }>(NEAR);
  return [...prose.matchAll(SENTENCE)].slice(0, MOST_SENTENCES).flatMap(({ 0: sentence, index: start }) => {
    const words = wordsIn(sentence);
    if (words.length < FEWEST_WORDS || sentence.trimEnd().endsWith(":")) return [];
    const first = seen.like(sentence);
    seen.add(sentence, { start, words: words.join(" ") });
    if (!first || ++found > MOST_FINDINGS) return [];

    const end = start + sentence.length;
    const line = lineAt(source, sourceMapOf(slot, source).toSource({ start: first.start, end: first.start + 1 }).start);
    const before = text.slice(0, start);
    const isLine = /^[ \t]*(?:\n|$)/.test(text.slice(end)) && /\n[ \t]*(?:[-*•] +|\d+[.)] +)?$/.exec(before);
    const edit = isLine
      ? { start: isLine.index, end, insert: "" }
      : { start, end: end + Number(text[end] === " "), insert: "" };
    // A near repeat may differ in a word that matters, so only an exact repeat gets a quick fix.
    const exact = first.words === words.join(" ");
    const message = `This ${exact ? "repeats" : "nearly repeats"} an instruction on line ${line}.`;
    const fix = exact ? { title: "Remove the repeat", edit } : undefined;
    return toFileFinding({ code: "repeat", severity: "information", message, start, end, fix }, slot, source);
  });
}
