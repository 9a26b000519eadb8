/**
 * About how many tokens a text takes, for estimates and sizes. Spend is counted from the endpoint's own figures.
 * Tokenizers take about four ASCII characters a token, and about one character of other scripts.
 */
export function estimateTokens(text: string): number {
  let ascii = 0;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) < 128) ascii++;
  return Math.ceil(ascii / 4 + (text.length - ascii) * 0.75);
}

/** The estimated tokens of all the parts of a candidate. */
export function tokensOfAll(texts: Readonly<Record<string, string>>): number {
  return Object.values(texts).reduce((total, text) => total + estimateTokens(text), 0);
}
