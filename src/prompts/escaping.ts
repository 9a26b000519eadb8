import { diffArrays } from "diff";
import { specialTo } from "./fillings";
import { doubledIn, syntaxOf, type Template } from "./template";

/** What a candidate adds to a template, and how that is escaped. The text that was there already is never touched. */

interface Word {
  text: string;
  change: "kept" | "added" | "removed";
  /** Its line in the new text. */
  line: number;
}

/** A longer list of changes is a new text, all of which counts as added. */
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

/** Doubles the special characters of the new text. One that stands alone shows that its writer escaped none. */
export function escapeAdded(text: string, original: string, template: Template): string {
  const special = doubledIn(template);
  const isLone = (word: string): boolean => word.length === 1 && special.includes(word);
  if (![...text.replace(syntaxOf(template), "")].some(isLone)) return text;
  const isSpecial = (word: string): boolean => word.length <= 2 && [...word].every(isLone);
  const words = wordsOf(text, original, template);
  const linesWith = (change: Word["change"], has: (word: string) => boolean): number[] =>
    words.flatMap((word) => (word.change === change && has(word.text) ? word.line : []));
  // `safe_substitute` lets a lone `$` be, so one that the original has is no reason to double any.
  const lone = linesWith("added", isLone);
  // Where the writer also took an escape away, a `}}` that is left on that line is two braces of theirs.
  const rewritten = linesWith("removed", isSpecial).filter((line) => lone.includes(line));
  const doubles = ({ text: word, change, line }: Word): boolean =>
    lone.length > 0 && isSpecial(word) && (change === "added" || rewritten.includes(line));
  return words.map((word) => (word.change === "removed" ? "" : word.text.repeat(doubles(word) ? 2 : 1))).join("");
}

/** A character that the text adds, and that one of the formatters in doubt would misread. */
export function unsafeAdded(text: string, original: string, template: Template): string | undefined {
  const special = [...(template.inDoubt ?? []).map(specialTo).join("")];
  if (!special.some((character) => text.includes(character))) return undefined;
  return wordsOf(text, original, template).find((word) => word.change === "added" && special.includes(word.text))?.text;
}
