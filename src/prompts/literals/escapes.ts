/** Backslash escapes. Languages differ in which ones they have, and hardly at all in what they mean. */

const LETTERS: Record<string, string> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};
const SHORT: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Characters that compilers reject or take for line ends, and that editors hide. They are only written as escapes. */
export const UNPRINTABLE = /(?![\t\n])[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069\uFEFF\uFFFE\uFFFF]/u;

/** What an escape stands for. A doubled character, such as `{{` or `""`, stands for one. */
export function resolveEscape(sequence: string): string {
  if (!sequence.startsWith("\\")) return sequence.charAt(0);
  const rest = sequence.slice(1);
  if (/^[ \t]*[\r\n]/.test(rest)) return "";
  if (/^[0-7]/.test(rest)) return String.fromCharCode(Number.parseInt(rest, 8));
  if (!/^[xuU]./.test(rest)) return LETTERS[rest] ?? rest;
  const codes = (rest.replaceAll("_", "").match(/[\da-f]+/gi) ?? []).map((digits) => Number.parseInt(digits, 16));
  return String.fromCodePoint(...codes.map((code) => (code > 0x10ffff ? 0xfffd : code)));
}

/** For languages where `\x` and octal escapes are bytes, a run of which spells UTF-8. */
export function resolveBytes(sequence: string): string {
  if (!/^\\(x.|[0-7])/.test(sequence)) return resolveEscape(sequence);
  return Buffer.from(sequence.split(/(?=\\)/).map((byte) => resolveEscape(byte).charCodeAt(0))).toString();
}

export function fourDigits(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

export function bracedDigits(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

/** Escapes backslashes, unprintable characters, and each character that the pattern `special` matches. */
export function escaped(text: string, special: string, numeric: (character: string) => string = fourDigits): string {
  return text.replace(
    new RegExp(`\\\\|${UNPRINTABLE.source}|${special}`, "gu"),
    (character) => SHORT[character] ?? (UNPRINTABLE.test(character) ? numeric(character) : `\\${character}`),
  );
}

/** The pattern for the quotes that would close a triple-quoted literal early. */
export function closingQuotes(quote: string): string {
  return `${quote}(?=${quote}${quote}|${quote}?$)`;
}

export function doubledBraces(text: string): string {
  return text.replace(/[{}]/g, "$&$&");
}

/** Escapes a text for use in a regular expression. */
export function literally(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** A pattern for each token, longest first, so that of two tokens that start alike the longer one matches. */
export function tokenAlternatives(tokens: readonly string[]): string[] {
  return tokens.toSorted((a, b) => b.length - a.length).map(literally);
}

/** A global pattern that matches any of the tokens. */
export function tokenPattern(tokens: readonly string[]): RegExp {
  return new RegExp(tokenAlternatives(tokens).join("|"), "g");
}
