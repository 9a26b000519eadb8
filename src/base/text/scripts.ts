const UNSPACED_SCRIPTS = ["Han", "Hiragana", "Katakana", "Bopomofo", "Thai", "Lao", "Khmer", "Myanmar", "Tibetan"];

/** For a character class: the scripts that put no spaces between words. Unicode gives Japanese "ー" no script. */
export const UNSPACED = `${UNSPACED_SCRIPTS.map((name) => String.raw`\p{sc=${name}}`).join("")}ー`;

/** A pattern for a letter of a script that has spaces, which joins its neighbours into one word. */
export const SPACED_LETTER = String.raw`(?:(?![${UNSPACED}])[\p{L}\p{M}])`;

const DIGIT = /\p{Nd}/u;

/** The text with the digits of every script as 0 to 9, and Arabic number separators as "." and ",". */
export function withAsciiDigits(text: string): string {
  return text
    .replace(/(?![0-9])\p{Nd}/gu, (digit) => {
      // Unicode keeps each script's digits in order, in runs of ten.
      const code = digit.codePointAt(0) ?? 0;
      let zero = code;
      while (DIGIT.test(String.fromCodePoint(zero - 1))) zero--;
      return String((code - zero) % 10);
    })
    .replaceAll("٫", ".")
    .replaceAll("٬", ",");
}

/** NFKC, but for where it would make another number: it turns "10²" into "102", and "1½" into "11⁄2". */
export function withPlainCharacters(text: string): string {
  return withAsciiDigits(text)
    .replace(/(?<=\d)(?:⁻?[⁰¹²³⁴-⁹])+/g, "^$&")
    .replace(/(?<=\d)[¼-¾⅐-⅞]/g, " $&")
    .normalize("NFKC")
    .replaceAll("⁄", "/")
    .replaceAll("−", "-");
}
