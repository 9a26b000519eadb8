import { asText, exactIfStructure, type Json, type JsonObject } from "../../base/json";
import { tokenAlternatives } from "../literals/escapes";
import type { EngineName } from "../slot";
import type { Formatter } from "./formatters";

export interface TemplateVariable {
  /** The variable as the prompt writes it: `{{ ticket }}`, `{ticket}`, `${ticket.body}`. */
  token: string;
  /** The column that fills the variable. */
  column: string;
  /** The keys that lead into the column's value, where that is an object. */
  path?: string[];
}

/** A template with loops, conditions or filters, which its engine renders. */
export interface TemplateLogic {
  engine: EngineName;
  tags: string[];
  inputs: { name: string; column: string; required: boolean; structured: boolean }[];
}

/** How a part's text becomes a message. It is derived from the original prompt, and holds for every candidate. */
export interface Template {
  /** Variables that share a token, as in `%s and %s`, are filled in order. */
  variables: readonly TemplateVariable[];
  /** `{{` and `}}` stand for one brace each, as in Python's `str.format`. */
  doubledBraces: boolean;
  /** The character that is doubled for Python's `%` operator, or for `string.Template`. */
  doubled?: "%" | "$";
  /** The application may use any of these formatters, so a candidate must be safe under each. */
  inDoubt?: readonly Formatter[];
  /** Code that Burnish has not seen fills the `{name}`s, and may take any name in braces for a variable. */
  open?: boolean;
  logic?: TemplateLogic;
}

/** The characters that are escaped by doubling in this template. */
export function doubledIn({ doubledBraces, doubled }: Template): string {
  return (doubledBraces ? "{}" : "") + (doubled ?? "");
}

/** Everything in a text that its program replaces. */
export function tokensOf({ variables, logic }: Template): string[] {
  return [...new Set(logic?.tags ?? variables.map(({ token }) => token))];
}

export function columnsOf({ variables, logic }: Template): string[] {
  return (logic?.inputs ?? variables).map(({ column }) => column);
}

/** Anything shaped like a variable. `double` is true for `{{name}}`. */
export interface Placeholder {
  token: string;
  name: string;
  double: boolean;
  offset: number;
}

const PLACEHOLDER = /\{\{\s*([\p{L}_][\p{L}\p{N}_. -]*?)\s*\}\}|\{([\p{L}_][\p{L}\p{N}_.-]*)\}/gu;

/** Everything shaped like `{{x}}` or `{x}`. JSON such as `{"label": "spam"}` is not. */
export function placeholdersIn(text: string): Placeholder[] {
  return [...text.matchAll(PLACEHOLDER)].map((match) => ({
    token: match[0],
    name: match[1] ?? match[2] ?? "",
    double: match[1] !== undefined,
    offset: match.index,
  }));
}

/** Matches a template's tokens, longest first, and then any of the other patterns. */
export function tokenPattern(template: Template, ...others: string[]): RegExp {
  const tokens = tokenAlternatives(tokensOf(template));
  return new RegExp([...tokens, ...others].join("|") || "(?!)", "g");
}

/** Matches a template's tokens and its doubled characters, and then any of the other patterns. */
export function syntaxOf(template: Template, ...others: string[]): RegExp {
  return tokenPattern(template, ...[...doubledIn(template)].map((character) => `[${character}]{2}`), ...others);
}

/** The tokens that rendering a text would fill, in its order. */
export function tokensIn(text: string, template: Template): string[] {
  const tokens = tokensOf(template);
  return text.match(syntaxOf(template))?.filter((token) => tokens.includes(token)) ?? [];
}

/** Fills the variables in one pass, so a value is never read as a template or a replacement pattern. */
export function render(text: string, template: Template, values: JsonObject): string {
  const filled = new Map<string, number>();
  return text.replace(syntaxOf(template), (token) => {
    const sharing = template.variables.filter((each) => each.token === token);
    const turn = filled.get(token) ?? 0;
    filled.set(token, turn + 1);
    const variable = sharing[turn % sharing.length];
    return variable ? asText(valueOfVariable(variable, values)) : token.charAt(0);
  });
}

function valueOfVariable({ token, column, path }: TemplateVariable, values: JsonObject): Json {
  const value = values[column] ?? "";
  const root = path ? exactIfStructure(value) : value;
  if (!path || typeof root !== "object") return value;
  return path.reduce((inner: Json, key) => {
    const next =
      typeof inner === "object" && inner !== null
        ? Object.entries(inner).find(([name]) => name === key)?.[1]
        : undefined;
    if (next === undefined) throw new Error(`"${column}" has no "${path.join(".")}" for ${token}`);
    return next;
  }, root);
}

/** Escapes a text so that it renders as itself. */
export function asLiteral(text: string, template: Template): string {
  return text.replace(/[{}%$]/g, (character) =>
    doubledIn(template).includes(character) ? character + character : character,
  );
}

/** Fills every `{{name}}` of a text that has no other syntax: a check's value, or one of Burnish's own prompts. */
export function fill(text: string, values: JsonObject): string {
  const variables = placeholdersIn(text).flatMap(({ token, name, double }) =>
    double ? [{ token, column: name }] : [],
  );
  return render(text, { variables, doubledBraces: false }, values);
}
