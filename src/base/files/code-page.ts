/**
 * Any bytes decode as Windows-1252, so the only sign of another code page is text that no Western language would write.
 * Each pattern is such a sign.
 */
const IMPLAUSIBLE = new RegExp(
  [
    // Characters that Western text hardly has, and that are everyday letters in other code pages.
    "[\\uFFFDƒ†‡ˆ‰˜ŠšŽžŸ¤¦¨¬¯¸ÐðÝýÞþ]",
    // Other alphabets and two-byte scripts: runs of accented letters or of symbols, and words with no plain letter.
    "[À-ÿ]{4}|[^\\0-\\x7f]{5}|(?<![A-Za-zÀ-ÿ])[À-ÿ]{2,}(?![A-Za-zÀ-ÿ])|‚[^ -~]",
    // Shift-JIS, whose first bytes are quotes and dashes here.
    "[Œœ](?![A-Za-z])|[À-ÿ][‘•–—‹›][^ -~]|[‘•–—‹›][{}|~^`@][^ -~]",
    // UTF-8 in a file that also has other bytes.
    "[ÂÃ][^\\0-\\x7fÀ-ÿ]|â€",
    // A symbol or a capital inside a word: Polish "Ma³y", Mac Roman's "itÕs", "espa–ol" and "canci—n".
    "[A-Za-zÀ-ÿ][¡-³µ¶¹-¿‚„‹›•][a-zß-ÿ]|[a-z]{2}[¹¿]|[a-z][À-ÖØ-ÝŒ]|[a-z]–[aeiou]|i—n\\b|(?<!\\S)[³¹œ][b-df-hj-z]",
    // Letters where their own languages never put them: Czech "èas" and "mìsto", Polish "siê" and "dzieñ".
    "è[aiouí]|[ìù][a-zß-ÿ]|[ijk]ê(?![a-z])|ñ(?![aeiouáéíóú])|ø[áéí]|[áéí]ø|[a-z]{2}æ(?![a-z])",
    // Hungarian "elsõ" and "mûvész", Romanian "cãtre".
    "õ(?!e)|(?<![aos])û(?![clmnprt]|\\b)|ã(?![eios])[a-z]",
  ].join("|"),
  "u",
);

/** The offset of the first such sign in a text that was decoded as Windows-1252, or -1 if there is none. */
export function implausibleOffset(text: string): number {
  return text.search(IMPLAUSIBLE);
}
