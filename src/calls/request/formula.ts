import type { Json, JsonObject } from "../../base/json";
import type { Slot } from "../../prompts/slot";
import type { FillStyle } from "../values";
import { isProseText, withoutInterpolations } from "../values/contents";

/**
 * How a part of a request is computed from a candidate's texts and a case's values. Unlike a symbolic value, it refers
 * to nothing of the tracer's, and can be rendered for any number of cases.
 */
export type Formula =
  | { kind: "constant"; value: Json }
  | VariableExpr
  | ColumnExpr
  | SourceTextExpr
  | FilledExpr
  | { kind: "join"; separator: Formula; items: Formula[] }
  /** With `inScript`, an empty list or object counts as true, as in JavaScript. */
  | { kind: "choice"; test: Formula; yes: Formula; no: Formula; inScript?: boolean }
  /** A loop: `body` for each element of `over`. Within `body`, `item` stands for the element. */
  | { kind: "each"; over: Formula; item: LoopItemExpr; body: Formula }
  | LoopItemExpr
  | { kind: "operation"; operator: string; operands: Formula[]; python: boolean }
  | { kind: "list"; items: Formula[] }
  | { kind: "record"; entries: [string, Formula][] }
  /** Earlier messages, which only the running program has. */
  | { kind: "conversation"; names: string[]; column?: string }
  | { kind: "absent" };

export type RequestExprOf<Kind extends Formula["kind"]> = Extract<Formula, { kind: Kind }>;

/** A value that a column may supply. Binding replaces each variable. */
export interface VariableExpr {
  kind: "variable";
  /** The names that the variable's column may have, the best first. */
  names: string[];
  /** How the code computes the value, for cases that have no such column. */
  from?: Formula;
  /** The value that the code uses when none is given. */
  defaultValue?: Formula;
  /** The value is the result of a function call. */
  isResult?: boolean;
  /** A template only tests the value, so it may be missing. */
  optional?: boolean;
}

/** A variable that is bound to a column. A blank cell gives `defaultValue`. */
export interface ColumnExpr {
  kind: "column";
  column: string;
  /** The variable's names. */
  names: readonly string[];
  defaultValue?: Formula;
  optional: boolean;
}

export interface LoopItemExpr {
  kind: "item";
  /** If set, this expression stands for that item's index, and not for an element. */
  positionOf?: LoopItemExpr;
}

/** A text in the user's files, which a candidate may replace. `holes` are the values of its interpolations. */
export interface SourceTextExpr {
  kind: "sourceText";
  file: string;
  slot: Slot;
  holes: Formula[];
  /** Python dedents and strips an f-string after filling it, so a value of several lines changes the result. */
  tidied?: { margin: string; operators: string[] };
}

export interface FilledExpr {
  kind: "filled";
  style: FillStyle;
  of: Formula;
  /** The values, by placeholder name. For the style `replace`, the name is the whole text that is replaced. */
  fields: [string, Formula][];
  options: JsonObject;
}

export const ABSENT_EXPR: Formula = { kind: "absent" };

export function constantExpr(value: Json): Formula {
  return { kind: "constant", value };
}

export function messageExpr(role: string, content: Formula): Formula {
  return {
    kind: "record",
    entries: [
      ["role", constantExpr(role)],
      ["content", content],
    ],
  };
}

export function entryOf(expr: Formula, key: string): Formula | undefined {
  return expr.kind === "record" ? expr.entries.find(([name]) => name === key)?.[1] : undefined;
}

/** A copy of an expression with `change` applied to each of its direct operands. */
export function mapOperands(expr: Formula, change: (operand: Formula) => Formula): Formula {
  const inEntries = (entries: [string, Formula][]): [string, Formula][] =>
    entries.map(([key, value]) => [key, change(value)]);
  switch (expr.kind) {
    case "variable":
      return {
        ...expr,
        from: expr.from && change(expr.from),
        defaultValue: expr.defaultValue && change(expr.defaultValue),
      };
    case "column":
      return { ...expr, defaultValue: expr.defaultValue && change(expr.defaultValue) };
    case "sourceText":
      return { ...expr, holes: expr.holes.map(change) };
    case "filled":
      return { ...expr, of: change(expr.of), fields: inEntries(expr.fields) };
    case "join":
      return { ...expr, separator: change(expr.separator), items: expr.items.map(change) };
    case "choice":
      return { ...expr, test: change(expr.test), yes: change(expr.yes), no: change(expr.no) };
    case "each":
      return { ...expr, over: change(expr.over), body: change(expr.body) };
    case "operation":
      return { ...expr, operands: expr.operands.map(change) };
    case "list":
      return { ...expr, items: expr.items.map(change) };
    case "record":
      return { ...expr, entries: inEntries(expr.entries) };
    default:
      return expr;
  }
}

export function operandsOf(expr: Formula): Formula[] {
  const operands: Formula[] = [];
  mapOperands(expr, (operand) => {
    operands.push(operand);
    return operand;
  });
  return operands;
}

/**
 * An expression and its operands at any depth, each once, in the order of the text. Conditions count only with `tests`.
 */
export function subexpressionsOf(expr: Formula, tests = false, found: Set<Formula> = new Set()): Set<Formula> {
  if (found.has(expr)) return found;
  found.add(expr);
  if (expr.kind === "choice" && !tests)
    return subexpressionsOf(expr.no, tests, subexpressionsOf(expr.yes, tests, found));
  for (const operand of operandsOf(expr)) subexpressionsOf(operand, tests, found);
  return found;
}

export function exprsOfKind<Kind extends Formula["kind"]>(
  expr: Formula,
  kind: Kind,
  tests = false,
): RequestExprOf<Kind>[] {
  return [...subexpressionsOf(expr, tests)].filter((each): each is RequestExprOf<Kind> => each.kind === kind);
}

/** The texts of the source that some messages may print. */
export function sourceTextsIn(messages: Formula[]): SourceTextExpr[] {
  return exprsOfKind({ kind: "list", items: messages }, "sourceText");
}

export function isProse(expr: Formula): boolean {
  return exprsOfKind(expr, "sourceText").some(({ slot }) => isProseText(slot));
}

/** Whether an expression prints any word from the source, even a mere label or tag. */
export function hasLetters(expr: Formula): boolean {
  return exprsOfKind(expr, "sourceText").some(({ slot }) => /\p{L}/u.test(withoutInterpolations(slot, "")));
}
