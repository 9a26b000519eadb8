import { shortened } from "../../base/text/wording";
import type { Part, Texts } from "../part";
import { escapeAdded, unsafeAdded } from "../templates/escaping";
import { prints, tagsIn } from "../templates/tags";
import {
  type Placeholder,
  placeholdersIn,
  type Template,
  tokenPattern,
  tokensIn,
  tokensOf,
} from "../templates/template";
import { formatFields, isPositional } from "../templates/variables";

/** The text to use, or the reason why the proposal is refused. The reason may be sent to the reflector. */
export type Conformed = { text: string } | { fault: string };

/**
 * Checks that a proposed text can replace a part's. It must keep every variable and add none, since the user's program
 * fills exactly those. Slips that need no model, such as a missing escape, are fixed in the returned text.
 */
export function conform(proposed: string, part: Part): Conformed {
  if (proposed.trim() === "") return { fault: "The text is empty." };
  const body = escaped(restoreVariableSyntax(proposed.replace(/\r\n?/g, "\n").trim(), part), part);
  const lead = part.text.slice(0, part.text.length - part.text.trimStart().length);
  const text = lead + body + part.text.slice(part.text.trimEnd().length);
  const fault =
    lostTextError(text, part) ?? addedTextError(text, part) ?? orderError(text, part) ?? part.unwritable(text);
  return fault === undefined ? { text } : { fault };
}

/**
 * Rewrites each variable as the original has it, since reflectors write `{x}` for `{{ x }}`, and the other way round.
 */
function restoreVariableSyntax(text: string, { text: original, template }: Part): string {
  const known = new Set(placeholdersIn(original).map(({ token }) => token));
  return placeholdersIn(text).reduceRight((fixed, { token, name, offset }) => {
    const meant = template.variables.find((variable) => placeholdersIn(variable.token)[0]?.name === name);
    if (known.has(token) || !meant) return fixed;
    const start = meant.token.startsWith("$") && fixed[offset - 1] === "$" ? offset - 1 : offset;
    return fixed.slice(0, start) + meant.token + fixed.slice(offset + token.length);
  }, text);
}

/**
 * Escapes what the text adds, unless that includes a new `{name}`. The writer meant a variable, which must be refused,
 * and doubling its braces would turn it into text.
 */
function escaped(text: string, { text: original, template }: Part): string {
  return template.doubledBraces && inventedIn(text, original, template) ? text : escapeAdded(text, original, template);
}

/** The first placeholder of `text` that the original lacks. */
function inventedIn(text: string, original: string, template: Template): string | undefined {
  const known = new Set(placeholdersIn(original).map(({ token }) => token));
  const takesDollar = tokensOf(template).some((token) => token.startsWith("$"));
  // A shell's `${NAME}` is text, and so is `${name}` unless the template's own variables have that form.
  const isText = ({ name, double, offset }: Placeholder): boolean =>
    double
      ? template.doubledBraces
      : text[offset - 1] === "$" && !template.open && !(takesDollar && /\p{Ll}/u.test(name));
  return placeholdersIn(text).find((placeholder) => !known.has(placeholder.token) && !isText(placeholder))?.token;
}

function lostTextError(text: string, { template, keep }: Part): string | undefined {
  const held = tokensIn(text, template);
  const lost = tokensOf(template).filter((token) => !held.includes(token));
  if (lost.length > 0) return `It leaves out ${lost.join(" and ")}, which must stay exactly so.`;
  const changed = keep.find((passage) => !text.includes(passage));
  return changed && `It changes this passage, which must stay exactly so: ${shortened(changed, 600)}`;
}

function addedTextError(text: string, { text: original, template, verbatim }: Part): string | undefined {
  if (verbatim && template.variables.length === 0) return undefined;
  const known = new Set([...formatFields(original).map(({ token }) => token), ...tokensOf(template)]);
  const added = template.doubledBraces
    ? formatFields(text).find(({ token }) => !known.has(token))?.token
    : inventedIn(text, original, template);
  if (added) return `It adds the variable ${added}, which nothing fills.`;
  const unsafe = unsafeAdded(text, original, template);
  if (unsafe)
    return `It adds ${unsafe}, which the application may read as a placeholder. Say it without that character.`;

  const templated = template.logic !== undefined || tokensOf(template).some((token) => token.startsWith("{{"));
  const [rest, originalRest] = [text, original].map((each) => each.replace(tokenPattern(template), ""));
  const opener = templated
    ? ["{%", "{#", "{{"].find((mark) => rest?.includes(mark) && !originalRest?.includes(mark))
    : undefined;
  return opener && `It adds ${opener}, which a template engine would read as code.`;
}

/** Loops, conditions and fields that are filled by position cannot move. */
function orderError(text: string, { text: original, template }: Part): string | undefined {
  const fixed = (of: string): string =>
    (template.logic
      ? tagsIn(of).flatMap((tag) => (prints(tag) && tag.depth === 0 ? [] : tag.token))
      : tokensIn(of, template).filter(isPositional)
    ).join(" ");
  return fixed(text) === fixed(original) ? undefined : `These must stay in this order: ${fixed(original)}`;
}

/** Validates each text of `given` that differs from the one in `valid`, and returns a text for every part. */
export function fitted(given: Texts, valid: Texts, parts: readonly Part[]): { texts: Texts } | { fault: string } {
  const texts = { ...valid };
  for (const part of parts) {
    const text = given[part.name];
    const validated = text === undefined || text === valid[part.name] ? undefined : conform(text, part);
    if (validated && "fault" in validated)
      return { fault: parts.length > 1 ? `${part.name}: ${validated.fault}` : validated.fault };
    if (validated) texts[part.name] = validated.text;
  }
  return { texts };
}
