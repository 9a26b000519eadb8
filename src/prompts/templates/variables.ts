import type { Slot } from "../slot";
import { DOLLAR_FIELD, FORMATTERS, type Formatter, PERCENT_FIELD } from "./formatters";
import { engineFor, referencesIn } from "./tags";
import { type Placeholder, placeholdersIn } from "./template";

/** Tells which of a prompt's braces are variables, and which are literal text. */

export interface VariableUse {
  token: string;
  /** The name or the expression in the token. */
  name: string;
  offset: number;
}

/** What is known from outside the prompt. */
export interface VariableHints {
  isColumn(name: string): boolean;
  /** The suite's own list of the names that are variables. */
  declared?: readonly string[];
  /** How the application fills the text, where that is known. */
  formatter?: Formatter;
}

/** `{}`, `{0}`, `{user.name}` and `{score:.2f}` of Python's and Rust's formatters. */
const FORMAT_FIELD = /\{\{|\}\}|\{((?:[\p{L}\p{N}_.]|\[[^\]]*\])*)(?:![rsa])?(?::[^{}\s"]*)?\}/gu;
/** VS Code's prompt files ask for `${input:name}` or `${input:name:hint}`. */
const AGENT_INPUT = /\$\{(?:input:([^:}]+)[^}]*|(selection|selectedText))\}/g;

/** The names of a prompt's variables, as far as the text shows them without any cases. */
export function variablesIn(slot: Slot, filledBy?: string): string[] {
  const formatter = FORMATTERS.find((each) => each === filledBy);
  if (slot.dialect?.instructions) return [...new Set(agentInputs(slot.text).map(({ name }) => name))];
  const uses =
    !formatter && needsEngine(slot) ? referencesIn(slot.text) : usesIn(slot, { isColumn: () => false, formatter }).uses;
  return [...new Set(uses.map(({ name }) => name))];
}

/** The template engine that a slot's text needs, or `undefined` if it has only plain variables. */
export function needsEngine({ text, interpolations, template, dialect }: Slot): ReturnType<typeof engineFor> {
  return interpolations.length > 0 || template === "format" || dialect?.instructions
    ? undefined
    : engineFor(text, dialect?.engine);
}

/**
 * The plain variables of a text: first the language's interpolations, then the placeholders that the application fills.
 */
export function usesIn(
  slot: Slot,
  hints: VariableHints,
): { uses: VariableUse[]; doubledBraces: boolean; doubled?: "%" | "$" } {
  const { text, interpolations, dialect } = slot;
  const interpolated = interpolations.map(({ token, expression }) => ({
    token,
    name: expression,
    offset: text.indexOf(token),
  }));
  const all = placeholdersIn(text).filter(({ token }) => !interpolations.some((each) => each.token.includes(token)));
  const isOwn = ({ token }: VariableUse): boolean => !interpolations.some((each) => each.token.includes(token));
  const formatter = hints.formatter ?? evidentFormatter(slot, all, hints);
  if (formatter === "percent" || formatter === "dollar") {
    const fields = fieldsOf(formatter, text).filter(isOwn);
    const uses = [...interpolated, ...fields.filter(({ name }) => hints.declared?.includes(name) ?? true)];
    const doubled = formatter === "percent" ? "%" : "$";
    // Where the text only suggests `string.Template`, nothing is doubled, and no `$` may be added.
    return { uses, doubledBraces: false, doubled: hints.formatter || doubled === "%" ? doubled : undefined };
  }
  const doubledBraces = formatter === "format";

  const filled = doubledBraces
    ? formatFields(text).filter((use) => isOwn(use) && (hints.declared?.includes(use.name) ?? true))
    : all.filter((placeholder) => isVariable(placeholder, all, slot, hints));
  const asked = dialect?.instructions ? agentInputs(text).filter(({ name }) => hints.isColumn(name)) : [];
  const distinct = [...filled, ...asked].filter(
    ({ token }, at, uses) => isPositional(token) || uses.findIndex((use) => use.token === token) === at,
  );
  return { uses: [...interpolated, ...distinct], doubledBraces };
}

/** The formatter that the text itself gives away, if any. */
function evidentFormatter(
  slot: Slot,
  placeholders: readonly Placeholder[],
  { isColumn }: VariableHints,
): Formatter | undefined {
  const { text, template, interpolations, dialect } = slot;
  if (template === "format") return "format";
  if (interpolations.length > 0 || dialect) return undefined;
  if (escapesBraces(text, placeholders)) return "format";
  if (placeholders.some(({ offset, name }) => text[offset - 1] !== "$" && isColumn(name))) return undefined;
  if (fieldsOf("percent", text).some(({ token, name }) => token.includes("(") && isColumn(name))) return "percent";
  return fieldsOf("dollar", text).some(({ token, name }) => !token.includes("{") && isColumn(name))
    ? "dollar"
    : undefined;
}

/** `%(name)s` and `%s`, or `$name` and `${name}`. */
export function fieldsOf(formatter: "percent" | "dollar", text: string): VariableUse[] {
  let position = 0;
  return [...text.matchAll(formatter === "percent" ? PERCENT_FIELD : DOLLAR_FIELD)].flatMap(
    ({ 0: token, 1: name, 2: braced, index }) =>
      /^[%$]+$/.test(token) ? [] : { token, name: name ?? braced ?? String(position++), offset: index },
  );
}

export function isPositional(token: string): boolean {
  return /^\{(?:[!:].*)?\}$|^%[^(]/.test(token);
}

function isVariable(
  { name, double, offset }: Placeholder,
  all: readonly Placeholder[],
  slot: Slot,
  hints: VariableHints,
): boolean {
  if (hints.declared) return hints.declared.includes(name);
  if (slot.dialect?.instructions) return double && hints.isColumn(name);
  if (double) return true;
  if (slot.dialect?.engine) return false;
  if (hints.isColumn(name)) return true;
  // With no such column, `{x}` is text beside `{{y}}` or an interpolation, in a shell's `${x}`, and in LaTeX's `\frac{x}{y}`.
  const lead = slot.text.slice(Math.max(0, offset - 30), offset);
  return (
    slot.interpolations.length === 0 && !all.some((other) => other.double) && !/(?:[$^_}]|\\[a-zA-Z]+)$/.test(lead)
  );
}

/** A text with `{x}` variables, in which every other brace is doubled, was written for `str.format` or its like. */
function escapesBraces(text: string, placeholders: readonly Placeholder[]): boolean {
  if (!placeholders.some(({ double }) => !double)) return false;
  const rest = placeholders.reduce((left, { token }) => left.replace(token, ""), text);
  return rest.includes("{{") && !/[{}]/.test(rest.replace(/\{\{|\}\}/g, ""));
}

export function formatFields(text: string): VariableUse[] {
  let position = 0;
  return [...text.matchAll(FORMAT_FIELD)].flatMap(({ 0: token, 1: name, index }) =>
    name === undefined ? [] : [{ token, name: name || String(position++), offset: index }],
  );
}

function agentInputs(text: string): VariableUse[] {
  return [...text.matchAll(AGENT_INPUT)].map((match) => ({
    token: match[0],
    name: match[1] ?? match[2] ?? "",
    offset: match.index,
  }));
}
