import type { Part } from "../../prompts/part";
import { FORMATTERS, type Formatter, specialTo } from "../../prompts/templates/formatters";

/**
 * The formatters that the application might fill these parts with, where neither its code nor the suite says which it
 * uses.
 */
export function formattersInDoubtOf(parts: readonly Part[]): Formatter[] {
  return FORMATTERS.filter((formatter) => parts.some(({ template }) => template.inDoubt?.includes(formatter)));
}

export function unknownFormatterNotices(parts: readonly Part[]): string[] {
  const formatters = formattersInDoubtOf(parts);
  if (formatters.length === 0) return [];
  const special = [...formatters.map(specialTo).join("")].join(" or ");
  const answers = formatters.map((formatter) => `"template: ${formatter}"`).join(" or ");
  return [
    `Burnish cannot tell how your application fills this prompt, so no candidate may add ${special}. To lift that, add ${answers} to the suite.`,
  ];
}
