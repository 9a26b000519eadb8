import { diffArrays } from "diff";
import { specialTo } from "./formatters";
import { doubledIn, syntaxOf, type Template } from "./template";

/** Escapes what a candidate adds to a template. The text that was there already is never touched. */

interface Word {
  text: string;
  change: "kept" | "added" | "removed";
  /** Its line in the new text. */
  line: number;
}

/** A text with more changes than this counts as entirely added. */
const MOST_EDITS = 4000;

function wordsOf(text: string, original: string, template: Template): Word[] {
  const pattern = syntaxOf(template, "[\\w\\u0080-\\uffff]+", "[^]");
  const split = (each: string): string[] => each.match(pattern) ?? [];
  const words = split(text);
  const changes = diffArrays(split(original), words, { maxEditLength: MOST_EDITS }) ?? [
    { value: words, added: true, removed: false },
  ];
  let line = 0;
  return changes.flatMap(({ value, added, removed }) =>
    value.map(
      (word): Word => ({
        text: word,
        change: added ? "added" : removed ? "removed" : "kept",
        line: word === "\n" && !removed ? line++ : line,
      }),
    ),
  );
}

/**
 * Doubles the special characters that `text` adds, if any of them stands alone, which shows that the writer escaped
 * none.
 */
export function escapeAdded(text: string, original: string, template: Template): string {
  const special = doubledIn(template);
  const isLone = (word: string): boolean => word.length === 1 && special.includes(word);
  if (![...text.replace(syntaxOf(template), "")].some(isLone)) return text;
  const isSpecial = (word: string): boolean => word.length <= 2 && [...word].every(isLone);
  const words = wordsOf(text, original, template);
  const linesWith = (change: Word["change"], has: (word: string) => boolean): number[] =>
    words.flatMap((word) => (word.change === change && has(word.text) ? word.line : []));
  // `safe_substitute` accepts a lone `$`, so a lone `$` in the original is no reason to double anything.
  const lone = linesWith("added", isLone);
  // On a line where the writer also removed an escape, a remaining `}}` means two literal braces.
  const rewritten = linesWith("removed", isSpecial).filter((line) => lone.includes(line));
  const doubles = ({ text: word, change, line }: Word): boolean =>
    lone.length > 0 && isSpecial(word) && (change === "added" || rewritten.includes(line));
  return words.map((word) => (word.change === "removed" ? "" : word.text.repeat(doubles(word) ? 2 : 1))).join("");
}

/** The first character that `text` adds and that one of the application's possible formatters would misread. */
export function unsafeAdded(text: string, original: string, template: Template): string | undefined {
  const special = [...(template.inDoubt ?? []).map(specialTo).join("")];
  if (!special.some((character) => text.includes(character))) return undefined;
  return wordsOf(text, original, template).find((word) => word.change === "added" && special.includes(word.text))?.text;
}
