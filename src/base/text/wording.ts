/** Formats numbers and texts for users, in the same way for the editor, the panel and the terminal. */

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en-US")} ${noun}${amount === 1 ? "" : "s"}`;
}

export function percent(score: number): string {
  return `${Math.round(score * 100)}%`;
}

/**
 * A difference of scores in percentage points, with a sign. A small difference keeps a decimal, so it never reads as 0.
 */
export function points(difference: number): string {
  const size = Math.abs(difference * 100);
  if (size === 0) return "0";
  return `${difference > 0 ? "+" : "−"}${size < 0.95 ? Math.max(size, 0.1).toFixed(1) : Math.round(size)}`;
}

export function dollars(usd: number): string {
  if (usd === 0) return "$0";
  return `$${usd >= 0.095 ? usd.toFixed(2) : Number(usd.toPrecision(2)).toLocaleString("en-US", { maximumFractionDigits: 10 })}`;
}

export function duration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  if (seconds < 60) return `${seconds} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function bytes(size: number): string {
  return size >= 1e9 ? `${(size / 1e9).toFixed(1)} GB` : `${Math.ceil(size / 1e6)} MB`;
}

/** At most about `limit` characters, cut in the middle: the start and the end of a text say the most. */
export function shortened(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const half = Math.floor(limit / 2);
  const head = text.slice(0, half).replace(/[\uD800-\uDBFF]$/, "");
  const tail = text.slice(text.length - half).replace(/^[\uDC00-\uDFFF]/, "");
  return `${head} […${count(text.length - head.length - tail.length, "character")} left out…] ${tail}`;
}

export function bulleted(items: readonly string[]): string {
  return items.map((item) => `- ${item}`).join("\n");
}

/** The text on one line, cut off with an ellipsis after `length` characters. */
export function excerptOf(text: string, length: number): string {
  const characters = [...text.replace(/\s+/g, " ").trim()];
  return characters.slice(0, length).join("") + (characters.length > length ? "…" : "");
}
