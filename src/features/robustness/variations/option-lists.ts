import { type Json, type JsonObject, parseJson } from "../../../base/json";

/** The ways in which a case lists a multiple choice's options. */

export interface OptionList {
  /** The options' labels. Empty if the case does not show how the prompt labels them. */
  labels: readonly string[];
  texts: string[];
  /** Whether the labels are written in the case itself, so that they can be changed. */
  ownLabels: boolean;
  /** The case's values, with these options and labels in place of its own. */
  write(texts: readonly string[], labels: readonly string[]): JsonObject;
}

const LETTERS = [..."ABCDEFGHIJ"];
const ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"];
export const LABEL_STYLES: readonly (readonly string[])[] = [
  LETTERS.map((_, at) => String(at + 1)),
  LETTERS,
  LETTERS.map((letter) => letter.toLowerCase()),
  ROMAN,
];

export function listsIn(values: JsonObject, columns: readonly string[]): OptionList[] {
  const inOne = columns.flatMap((column) => {
    const value = values[column];
    const list = typeof value === "string" && /^\s*\[/.test(value) ? parseJson(value) : value;
    if (Array.isArray(list))
      return inList(list, (items) => ({ ...values, [column]: list === value ? items : JSON.stringify(items) }));
    return typeof value === "string" ? inText(value, (text) => ({ ...values, [column]: text })) : [];
  });
  return [...inOne, ...inColumns(values, columns)];
}

/** `A) red`, `(a) red` or `1. red`, each on its line or all on one. */
function inText(text: string, put: (text: string) => JsonObject): OptionList[] {
  return LABEL_STYLES.flatMap((style) => {
    const marks = [...text.matchAll(new RegExp(`(?<!\\S)(\\(?)(${style.join("|")})([).:][ \\t]+)`, "g"))];
    const [first] = marks;
    const inTurn = marks.every(
      ([, open, label, close], at) => label === style[at] && open === first?.[1] && close?.[0] === first?.[3]?.[0],
    );
    if (!first || marks.length < 2 || !inTurn) return [];
    const options = marks.map(({ 0: mark, 1: open, 3: close, index }, at) => {
      const span = text.slice(index + mark.length, marks[at + 1]?.index);
      const [line = ""] = span.split(/\r?\n/);
      const own = line.replace(marks[at + 1] && line === span ? /[,;]?(?: or)?\s*$/ : /\s*$/, "");
      return { open, close, own, after: span.slice(own.length) };
    });
    // Refuse options of several lines: the last option's end could not be told from the text that follows the list.
    if (options.some(({ own, after }, at) => own === "" || (marks[at + 1] && /\n[\s\S]*\S/.test(after)))) return [];
    const write: OptionList["write"] = (texts, labels) =>
      put(
        text.slice(0, first.index) +
          options.map(({ open, close, after }, at) => `${open}${labels[at]}${close}${texts[at]}${after}`).join(""),
      );
    return { labels: style.slice(0, marks.length), texts: options.map(({ own }) => own), ownLabels: true, write };
  });
}

function inList(list: readonly Json[], put: (items: string[]) => JsonObject): OptionList[] {
  const texts = list.filter((item) => typeof item === "string");
  if (texts.length < Math.max(2, list.length) || texts.some((text) => text.includes("\n"))) return [];
  if (/^\(?[1Aai][).:]\s/.test(texts[0] ?? "")) return inText(texts.join("\n"), (text) => put(text.split("\n")));
  // A number could count from 0 or from 1, so only a letter is taken for a place in the list.
  return [{ labels: LETTERS.slice(0, texts.length), texts, ownLabels: false, write: (items) => put([...items]) }];
}

/** The columns `A`, `B`, … or `option_a`, `choice1` and the like. */
function inColumns(values: JsonObject, columns: readonly string[]): OptionList[] {
  const named = columns
    .flatMap((column) => {
      const [, label] = /^(?:(?:option|choice|answer)[ _-]?)?([a-j]|\d)$/i.exec(column) ?? [];
      const text = values[column];
      return label && typeof text === "string" && text.trim() !== ""
        ? { column, text, label: label.toUpperCase() }
        : [];
    })
    .sort((a, b) => a.label.localeCompare(b.label));
  if (named.length < 2) return [];
  const labels = named.map(({ label }) => label);
  const write: OptionList["write"] = (texts) => ({
    ...values,
    ...Object.fromEntries(named.map(({ column }, at) => [column, texts[at] ?? ""])),
  });
  const lettered = labels.every((label, at) => label === LETTERS[at]);
  return [{ labels: lettered ? labels : [], texts: named.map(({ text }) => text), ownLabels: false, write }];
}
