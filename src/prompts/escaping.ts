import { diffArrays } from "diff";
import { specialTo } from "./fillings";
import { doubledIn, syntaxOf, type Template } from "./template";

/** What a candidate adds to a template, and how that is escaped. The text that was there already is never touched. */

interface Word {
  text: string;
  added: boolean;
}

/** A longer list of changes is a new text, all of which counts as added. */
const MOST_EDITS = 4000;

function wordsOf(text: string, original: string, template: Template): Word[] {
  const pattern = syntaxOf(template, "[\\w\\u0080-\\uffff]+", "[^]");
  const split = (each: string): string[] => each.match(pattern) ?? [];
  const words = split(text);
  const changes = diffArrays(split(original), words, { maxEditLength: MOST_EDITS });
  if (!changes) return words.map((word) => ({ text: word, added: true }));
  return changes.flatMap(({ value, added, removed }) => (removed ? [] : value.map((word) => ({ text: word, added }))));
}

/** Doubles the special characters of the new text. One that stands alone shows that its writer escaped none. */
export function escapeAdded(text: string, original: string, template: Template): string {
  const special = doubledIn(template);
  const isLone = (word: string): boolean => word.length === 1 && special.includes(word);
  if (![...text.replace(syntaxOf(template), "")].some(isLone)) return text;
  const isSpecial = (word: string): boolean => word.length <= 2 && [...word].every(isLone);
  const words = wordsOf(text, original, template);
  // `safe_substitute` lets a lone `$` be, so one that the original has stays as it is.
  const escapes = words.some(({ text: word, added }) => added && isLone(word));
  return words.map(({ text: word, added }) => (escapes && added && isSpecial(word) ? word + word : word)).join("");
}

/** A character that the text adds, and that one of the formatters in doubt would misread. */
export function unsafeAdded(text: string, original: string, template: Template): string | undefined {
  const special = (template.inDoubt ?? []).map(specialTo).join("");
  if (![...special].some((character) => text.includes(character))) return undefined;
  return wordsOf(text, original, template).find(
    ({ text: word, added }) => added && word.length === 1 && special.includes(word),
  )?.text;
}
