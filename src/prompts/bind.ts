import { type Location, Problem, suggest } from "../base/problem";
import { lineAt } from "../base/text-file";
import type { Slot } from "./slot";
import { type Placeholder, placeholdersIn, type Template, type Variable } from "./template";

/** What a prompt's variables can be filled from. */
export interface Columns {
  names: readonly string[];
  /** The column of answers, which a prompt must not see. */
  answer: string | undefined;
  /** The suite's own list of the names that are variables. */
  declared: readonly string[] | undefined;
}

/** Loops, conditions and filters of Jinja, Handlebars and Mustache. */
export const TEMPLATE_LOGIC = /\{%.*?%\}|\{\{\s*[#/^>!].*?\}\}|\{\{\s*[\w.]+\s*\|.*?\}\}/;

/** Works out which of a prompt's braces are variables, and which column fills each. */
export function bindTemplate(slot: Slot, columns: Columns, where: Required<Location>): Template {
  const at = (offset: number): Location => ({ ...where, line: where.line + lineAt(slot.text, offset) - 1 });
  const bind = (token: string, name: string, offset: number): Variable => ({
    token,
    column: columnFor(name, columns.names) ?? refuseUnbound(token, name, columns, at(offset)),
  });

  const interpolated = slot.interpolations.map(({ token, expression }) =>
    bind(token, expression, slot.text.indexOf(token)),
  );
  const { filled, doubledBraces } = filledIn(slot, columns);
  const logic = TEMPLATE_LOGIC.exec(slot.text);
  if (logic && !columns.declared && filled.some(({ double }) => double)) {
    throw new Problem(
      `Burnish fills plain variables and cannot run ${logic[0]}. Select a part of the prompt without it, or if it is plain text, list the real variables in the suite under "variables".`,
      at(logic.index),
    );
  }
  const placed = filled.map(({ token, name, offset }) => bind(token, name, offset));
  const distinct = new Map(placed.map((variable) => [variable.token, variable]));
  return { variables: [...interpolated, ...distinct.values()], doubledBraces };
}

/** The names of a prompt's variables, as far as they can be told with no cases at hand. */
export function variablesIn(slot: Slot): string[] {
  const columns = { names: [], answer: undefined, declared: undefined };
  const names = [
    ...slot.interpolations.map(({ expression }) => expression),
    ...filledIn(slot, columns).filled.map(({ name }) => name),
  ];
  return [...new Set(names)];
}

/** The placeholders that the user's program fills, besides those that its language does. */
function filledIn(slot: Slot, columns: Columns): { filled: Placeholder[]; doubledBraces: boolean } {
  const all = placeholdersIn(slot.text).filter(
    ({ token }) => !slot.interpolations.some((interpolation) => interpolation.token.includes(token)),
  );
  const doubledBraces = slot.template === "format" || escapesBraces(slot.text, all);
  return {
    filled: all.filter((placeholder) => isVariable(placeholder, all, slot, columns, doubledBraces)),
    doubledBraces,
  };
}

function isVariable(
  { name, double, offset }: Placeholder,
  all: readonly Placeholder[],
  slot: Slot,
  columns: Columns,
  doubledBraces: boolean,
): boolean {
  if (doubledBraces && double) return false;
  if (columns.declared) return columns.declared.includes(name);
  if (double || doubledBraces) return true;
  if (slot.template === "language") return false;
  if (columnFor(name, columns.names) !== undefined) return true;
  // With no such column, `{x}` is text beside `{{y}}`, in a shell's `${x}`, and in LaTeX's `\frac{x}{y}`.
  const lead = slot.text.slice(Math.max(0, offset - 30), offset);
  return !all.some((other) => other.double) && !/(?:[$^_}]|\\[a-zA-Z]+)$/.test(lead);
}

/** A text with `{x}` variables whose every other brace is doubled was written for a formatter that undoes that. */
function escapesBraces(text: string, placeholders: readonly Placeholder[]): boolean {
  if (!placeholders.some(({ double }) => !double)) return false;
  const rest = placeholders.reduce((left, { token }) => left.replace(token, ""), text);
  return rest.includes("{{") && !/[{}]/.test(rest.replace(/\{\{|\}\}/g, "")) && !TEMPLATE_LOGIC.test(text);
}

/** The column for a name or an expression: `ticket.body` is filled by `ticket.body`, `ticket_body` or `body`. */
export function columnFor(name: string, columns: readonly string[]): string | undefined {
  if (columns.includes(name)) return name;
  const loose = (word: string): string => word.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const words = name.match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? [];
  for (const spelling of [name, ...words.toReversed()]) {
    const column = columns.find((each) => loose(each) !== "" && loose(each) === loose(spelling));
    if (column !== undefined) return column;
  }
  return undefined;
}

function refuseUnbound(token: string, name: string, columns: Columns, location: Location): never {
  const reason =
    name === columns.answer
      ? `${token} would show the model the expected answer. Take it out of the prompt.`
      : `The cases have no column for ${token}. ${suggest(name, columns.names)} Rename the variable or the column, or if it is plain text, list the real variables in the suite, as in "variables: []".`;
  throw new Problem(reason, location);
}
