import type { Slot } from "../slot";

/** How an application fills a prompt's placeholders, where no template engine does. It decides what must be escaped. */

export const FORMATTERS = ["format", "percent", "dollar", "replace"] as const;
export type Formatter = (typeof FORMATTERS)[number];

/** How each formatter is described when the user is asked to pick one. */
export const FORMATTER_LABELS: Record<Formatter, string> = {
  format: "str.format, or a LangChain template: braces are doubled",
  percent: "The % operator: a % is doubled",
  dollar: "string.Template: a $ is doubled",
  replace: "Plain replacing, or not at all: nothing is doubled",
};

/** A lone `%` or `$` matches too, since the formatter fails on it. */
export const PERCENT_FIELD = /%%|%(?:\((\w+)\))?[-+#0]*\d*(?:\.\d+)?[srdif]|%/g;
export const DOLLAR_FIELD = /\$\$|\$([A-Za-z_]\w*)|\$\{([A-Za-z_]\w*)\}|\$/g;

/**
 * The formatters that the application might use, judging by a text's placeholders. Empty if the text leaves no doubt.
 */
export function formattersInDoubt(slot: Slot, tokens: readonly string[]): Formatter[] {
  const own = tokens.filter((token) => !slot.interpolations.some((each) => each.token === token));
  if (slot.template === "format" || slot.dialect || own.length === 0) return [];
  const rest = tokens.reduce((text, token) => text.replaceAll(token, ""), slot.text);
  // Any other brace settles the question: a single brace rules `str.format` out, and a doubled brace proves it.
  const braces = own.some((token) => /^\{[^{]/.test(token)) && !/[{}]/.test(rest);
  const dollars = own.some((token) => token.startsWith("$") || slot.text.includes(`$${token}`));
  const doubts: Formatter[] = [...(braces ? (["format"] as const) : []), ...(dollars ? (["dollar"] as const) : [])];
  return doubts.length > 0 ? [...doubts, "replace"] : [];
}

/** The characters that are special to a formatter, and are escaped by doubling. */
export function specialTo(formatter: Formatter): string {
  return { format: "{}", percent: "%", dollar: "$", replace: "" }[formatter];
}
