import { asText } from "../../../base/json";
import { type Random, shuffled } from "../../../base/random";
import type { Case } from "../../../cases/case";
import { LABEL_STYLES, listsIn, type OptionList } from "./option-lists";

/** Reorders and relabels a multiple choice, with its answer. Where the answer is in any doubt, it does nothing. */

type Asked = Pick<Case, "values" | "expected">;

export interface MultipleChoice extends OptionList {
  right: number;
  /** The expected answer, if the right option had this label. */
  spell(label: string): string;
}

const POINTS_AT_OTHERS =
  /\b(?:all|none|any|each) of (?:the|these|those|them)\b|\b(?:above|below|previous|preceding|former|latter|both|neither|either|others?)\b/i;
const NAMES_A_PLACE =
  /\b(?:[Oo]ption|[Cc]hoice|[Aa]nswer)s? \(?(?:[A-J]|[b-h]|\d|[ivx]+)\b|\b(?:first|second|third|fourth|last) (?:option|choice|answer|one)\b/;
const NAMES_THE_LABELS =
  /\b(?:letters?|numbers?|digits?|numerals?|index)\b|\b[A1a]["')]*\s*(?:[,/|–-]|or|to)\s*["'(]*[B-Jb-j2-9]\b/;

/** A prompt that asks for "the letter" would be right to give one, whatever the options are labelled with. */
export function namesTheLabels(prompt: string): boolean {
  return NAMES_THE_LABELS.test(prompt);
}

const same = (one: string, other: string): boolean => one.trim().toLowerCase() === other.trim().toLowerCase();

export function choiceIn({ values, expected }: Asked, columns: readonly string[]): MultipleChoice | undefined {
  if (expected === undefined || typeof expected === "object") return undefined;
  const whole = columns.map((column) => asText(values[column] ?? "")).join("\n");
  const [only, another] = listsIn(values, columns).flatMap((list) => answered(list, asText(expected).trim()) ?? []);
  return only && !another && !NAMES_A_PLACE.test(whole) && standAlone(only) ? only : undefined;
}

function answered(list: OptionList, answer: string): MultipleChoice | undefined {
  const { labels, texts } = list;
  const [, open = "", label = "", close = "", rest = ""] = /^(\(?)(\w+)([).:]?)(\s.*)?$/s.exec(answer) ?? [];
  const place = labels.indexOf(label);
  const byLabel = rest === "" || same(rest, texts[place] ?? "") ? place : -1;
  const byText = texts.findIndex((text) => same(text, answer));
  if (byLabel < 0 === byText < 0) return undefined;
  // With no labels in the case, a number may be an option's text or its place.
  if (byText >= 0 && !list.ownLabels && /^\d$/.test(answer)) return undefined;
  return {
    ...list,
    right: Math.max(byLabel, byText),
    spell: (now) => (byLabel < 0 ? answer : `${open}${now}${close}${rest}`),
  };
}

/** Whether the options are independent: none is a duplicate, and none refers to another. */
function standAlone({ texts, labels }: OptionList): boolean {
  const named = labels.filter((label) => !/\d/.test(label)).join("|") || "(?!)";
  const namesALabel = new RegExp(
    `(?<![\\p{L}'’])(?!(?:[Aa]|I) (?!and\\b|or\\b|only\\b|is\\b)\\p{L})(?:${named})(?![\\p{L}'’])`,
    "u",
  );
  const namesANumber = /\b\d\)?\s*(?:,|&|and|or)\s*\(?\d\b|\b\d only\b|\b(?:only|as) \d\b/i;
  return texts.every(
    (text, at) =>
      texts.findIndex((other) => same(other, text)) === at &&
      !POINTS_AT_OTHERS.test(text) &&
      !namesALabel.test(text) &&
      !(labels[0] === "1" && namesANumber.test(text)),
  );
}

function arranged(choice: MultipleChoice, order: readonly number[], labels: readonly string[]): Asked | undefined {
  const texts = order.map((at) => choice.texts[at] ?? "");
  const expected = choice.spell(labels[order.indexOf(choice.right)] ?? "");
  const now = answered({ ...choice, texts, labels }, expected);
  return now && standAlone(now) ? { values: choice.write(texts, labels), expected } : undefined;
}

/** Each turn puts the right option in a different position, to expose a model's position bias. */
export function reordered(choice: MultipleChoice, turn: number, random: Random): Asked | undefined {
  const { texts, right, labels } = choice;
  if (turn >= texts.length - 1) return undefined;
  const others = shuffled(
    [...texts.keys()].filter((at) => at !== right),
    random,
  );
  return arranged(choice, others.toSpliced((right + 1 + turn) % texts.length, 0, right), labels);
}

export function relabelled(choice: MultipleChoice, turn: number): Asked | undefined {
  const { texts, labels, ownLabels } = choice;
  const style = ownLabels ? LABEL_STYLES.filter(([first]) => first !== labels[0])[turn] : undefined;
  return style && arranged(choice, [...texts.keys()], style.slice(0, texts.length));
}
