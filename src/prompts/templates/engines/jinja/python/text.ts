import { SPACE, trim } from "../syntax/space";
import { repeated, spendOnText } from "./limits";
import { type PyValue, textOf } from "./values";

/** What Python's methods of `str` and Jinja's filters share. Lengths are in code points. */

// biome-ignore lint/suspicious/noControlCharactersInRegex: Python ends a line at these too.
const LINE_END = /(\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029])/;

export function stripped(text: string, characters: PyValue, sides: "both" | "start" | "end"): string {
  const all = [...text];
  const unwanted = characters === null ? undefined : new Set(textOf(characters));
  const stays = (character: string): boolean => (unwanted ? !unwanted.has(character) : trim(character) !== "");
  const [first, last] = [all.findIndex(stays), all.findLastIndex(stays)];
  return first < 0 ? "" : all.slice(sides === "end" ? 0 : first, sides === "start" ? undefined : last + 1).join("");
}

export function linesOf(text: string, keepEnds = false): string[] {
  const pieces = text.split(LINE_END);
  if (pieces.at(-1) === "") pieces.pop();
  return pieces.flatMap((piece, at) => (at % 2 === 1 ? [] : piece + (keepEnds ? (pieces[at + 1] ?? "") : "")));
}

/** Splits at most `limit` times, unless that is negative. With no separator, it splits at runs of white space. */
export function split(text: string, separator: string | undefined, limit: number): string[] {
  if (separator === "") throw new Error("the separator is empty");
  if (separator === undefined) {
    const words = [...text.matchAll(new RegExp(`[^${SPACE}]+`, "g"))];
    const rest = words[limit];
    const whole = words.slice(0, rest ? limit : undefined).map(([word]) => word);
    return rest ? [...whole, text.slice(rest.index)] : whole;
  }
  const pieces = text.split(separator);
  return limit < 0 || pieces.length <= limit
    ? pieces
    : [...pieces.slice(0, limit), pieces.slice(limit).join(separator)];
}

export function replaced(text: string, old: string, replacement: string, count: number): string {
  const pieces = old === "" ? ["", ...text, ""] : text.split(old);
  spendOnText(text.length + pieces.length * replacement.length);
  if (count < 0 || count >= pieces.length - 1) return pieces.join(replacement);
  return pieces.slice(0, count + 1).join(replacement) + old + pieces.slice(count + 1).join(old);
}

export function capitalized(text: string): string {
  const [first = ""] = text;
  // The few letters that are two in one have a third case, in which only their first half is a capital.
  const digraph = [..."ǅǈǋǲ"].find((each) => each.toLowerCase() === first.toLowerCase());
  if (digraph) return digraph + text.slice(1).toLowerCase();
  const [upper = "", ...rest] = /\p{Changes_When_Titlecased}/u.test(first) ? first.toUpperCase() : first;
  return upper + rest.join("").toLowerCase() + text.toLowerCase().slice(first.toLowerCase().length);
}

export function centered(text: string, width: number, fill = " "): string {
  const room = Math.max(0, width - [...text].length);
  const before = Math.floor(room / 2) + (room & width & 1);
  return repeated(fill, before) + text + repeated(fill, room - before);
}

export function isLower(text: string): boolean {
  return /\p{Lowercase}/u.test(text) && !/[\p{Uppercase}\p{Lt}]/u.test(text);
}

export function isUpper(text: string): boolean {
  return /\p{Uppercase}/u.test(text) && !/[\p{Lowercase}\p{Lt}]/u.test(text);
}

export function reversed(text: string): string {
  return [...text].reverse().join("");
}
