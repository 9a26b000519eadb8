/** Python's white space, for a regular expression's class. JavaScript's `\s` has a few characters more and a few less. */
export const SPACE = "\\t-\\r\\x1c- \\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000";

const ONE_SPACE = new RegExp(`[${SPACE}]`);

/** The first offset from `from` on that is not white space. */
export function afterSpace(text: string, from = 0): number {
  let at = from;
  while (ONE_SPACE.test(text.charAt(at))) at++;
  return at;
}

export function trimEnd(text: string): string {
  let end = text.length;
  while (ONE_SPACE.test(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

export function trim(text: string): string {
  return trimEnd(text.slice(afterSpace(text)));
}

/** Jinja2 writes every line end of a template as `\n`. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

export function withoutLastNewline(text: string): string {
  return text.replace(/(?:\r\n?|\n)$/, "");
}
