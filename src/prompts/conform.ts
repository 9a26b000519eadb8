import { TEMPLATE_LOGIC } from "./bind";
import type { Part } from "./part";
import { placeholdersIn, tokenPattern, tokensIn } from "./template";

export type Conformed = { text: string } | { fault: string };

/**
 * Makes a proposed text fit for its part's place, or says why it cannot be. It must keep every variable and add none,
 * since the user's program fills exactly those. Slips that need no model to mend are mended.
 */
export function conform(proposed: string, part: Part): Conformed {
  if (proposed.trim() === "") return { fault: "The text is empty." };
  const body = balanceBraces(respellVariables(proposed.replace(/\r\n?/g, "\n").trim(), part), part);
  const lead = part.text.slice(0, part.text.length - part.text.trimStart().length);
  const text = lead + body + part.text.slice(part.text.trimEnd().length);
  const fault = variableFault(text, part) ?? part.unwritable(text);
  return fault === undefined ? { text } : { fault };
}

/** Reflectors write `{x}` for `{{ x }}`, and the other way round. */
function respellVariables(text: string, { text: original, template }: Part): string {
  const known = new Set(placeholdersIn(original).map(({ token }) => token));
  return placeholdersIn(text).reduceRight((mended, { token, name, offset }) => {
    const meant = template.variables.find((variable) => placeholdersIn(variable.token)[0]?.name === name);
    if (known.has(token) || !meant) return mended;
    const start = meant.token.startsWith("$") && mended[offset - 1] === "$" ? offset - 1 : offset;
    return mended.slice(0, start) + meant.token + mended.slice(offset + token.length);
  }, text);
}

/** One lone brace would crash the user's formatter, and shows that the writer was not escaping any. */
function balanceBraces(text: string, { template }: Part): string {
  if (!template.doubledBraces || !/[{}]/.test(text.replace(tokenPattern(template, "\\{\\{", "\\}\\}"), "")))
    return text;
  const invented = placeholdersIn(text).some(
    ({ token, double }) => !double && !template.variables.some((variable) => variable.token === token),
  );
  if (invented) return text;
  return text.replace(tokenPattern(template, "[{}]"), (token) => (token.length === 1 ? token + token : token));
}

function variableFault(text: string, { text: original, template }: Part): string | undefined {
  const kept = tokensIn(text, template);
  const lost = template.variables.map(({ token }) => token).filter((token) => !kept.has(token));
  if (lost.length > 0) return `It leaves out ${lost.join(" and ")}, which must stay exactly so.`;

  const known = new Set(placeholdersIn(original).map(({ token }) => token));
  const added = placeholdersIn(text).find(
    ({ token, double }) => !known.has(token) && !(double && template.doubledBraces),
  );
  if (added) return `It adds the variable ${added.token}, which nothing fills.`;

  const templated = template.variables.some(({ token }) => token.startsWith("{{"));
  const logic =
    templated && !TEMPLATE_LOGIC.test(original) ? /\{%|\{#|\{\{/.exec(text.replace(tokenPattern(template), "")) : null;
  return logic && !original.replace(tokenPattern(template), "").includes(logic[0])
    ? `It adds ${logic[0]}, which a template engine would read as code.`
    : undefined;
}
