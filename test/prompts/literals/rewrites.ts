import fc from "fast-check";
import { literally } from "../../../src/prompts/literals/escapes";
import { describeSelection, locateSelection } from "../../../src/prompts/selection";
import type { Anchor, Slot } from "../../../src/prompts/slot";
import { type Style, sourceOf } from "./styles";

const FRAGMENTS = [
  ...["\n", "\n", "\n\n", " ", "  ", "\t", "\n  ", " \n", "word", "Two words.", "n", "u0041", "0", "yes", "- ", ": "],
  ...['"', '""', '"""', "'", "'''", "`", "```", '"#', "\\", "\\\\", "\\n", "\\\n", "C:\\new", "\\1", "\\N{x}", "&amp;"],
  ...["{", "}", "{{", "}}", "{x}", "${", "${x}", "$", "$x", "$&", "#{", "#@x", "#", " #", "%", "%s", "%%", "(", ")"],
  ...["[0]", "->x", "//", "/*", "?>", "\nTEXT\n", "\n---\n", "é", "中文", "😀", "שלום", "\u00a0", "\u3000"],
];
const UNPRINTABLE = ["\r", "\r\n", "\0", "\x1b", "\x85", "\u2028", "\u202e", "\ufeff"];

/** Texts made of everything that means something inside some literal, and of the slot's own interpolations. */
export function nastyTexts(tokens: readonly string[], maxLength = 9): fc.Arbitrary<string> {
  const fragment = fc.oneof(
    { weight: 30, arbitrary: fc.constantFrom(...FRAGMENTS) },
    { weight: 4, arbitrary: fc.constantFrom("word", ...tokens) },
    { weight: 1, arbitrary: fc.constantFrom(...UNPRINTABLE) },
  );
  return fc.array(fragment, { maxLength }).map((fragments) => fragments.join(""));
}

/** A slot's own text, with such a text in place of a few of its characters, in one place or two. */
export function nastyEdits({ text, interpolations }: Slot): fc.Arbitrary<string> {
  const tokens = interpolations.map(({ token }) => token);
  const units = text.match(new RegExp([...tokens.map(literally), "[^]"].join("|"), "gu")) ?? [];
  const edit = fc.tuple(fc.nat(units.length), fc.nat(4), nastyTexts(tokens, 2));
  return fc
    .array(edit, { minLength: 1, maxLength: 2 })
    .map((edits) => edits.reduce((all, [at, count, insert]) => all.toSpliced(at, count, insert), [...units]).join(""));
}

export interface Selected {
  name: string;
  file: string;
  source: string;
  anchor: Anchor;
  slot: Slot;
}

/** Selects what stands between « and ». */
export async function selectMarked(file: string, marked: string): Promise<Selected> {
  const source = marked.replace(/[«»]/g, "");
  const { name, anchor } = await describeSelection(file, source, marked.indexOf("«"), marked.indexOf("»") - 1);
  return { name, file, source, anchor, slot: await locateSelection(file, source, anchor) };
}

/** Selects a style's whole string, by a cursor in it, or only the word "very". */
export function select(style: Style, extent: "whole" | "part", lineEnd = "\n"): Promise<Selected> {
  const source = sourceOf(style).replaceAll("\n", lineEnd);
  return selectMarked(`app.${style.extension}`, source.replace("very", extent === "part" ? "«very»" : "«»very"));
}

/** The file after `text` is written over what stands between « and ». */
export async function rewrite(file: string, marked: string, text: string): Promise<string> {
  return written(await selectMarked(file, marked), text);
}

export function written({ source, slot }: Pick<Selected, "source" | "slot">, text: string): string {
  return source.slice(0, slot.start) + slot.spell(text) + source.slice(slot.end);
}

/** What the program sees when `name` is "Ann". */
export function filled(text: string, slot: Slot): string {
  return slot.interpolations.reduce((value, { token }) => value.replaceAll(token, "Ann"), text);
}
