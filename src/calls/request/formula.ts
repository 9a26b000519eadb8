import type { Json, JsonObject } from "../../base/json";
import type { Slot } from "../../prompts/slot";
import { isWorded, withoutInterpolations } from "../contents";
import type { FillStyle } from "../values";

/** How a part of a request is worked out from a candidate's texts and a case's values. */
export type Formula =
  | { kind: "constant"; value: Json }
  | Variable
  | Column
  | Written
  | Filled
  | { kind: "join"; separator: Formula; items: Formula[] }
  /** With `inScript`, an empty list or object counts as true, as in JavaScript. */
  | { kind: "choice"; test: Formula; yes: Formula; no: Formula; inScript?: boolean }
  /** `body` for each element of a list. Within it, `item` stands for that element. */
  | { kind: "each"; over: Formula; item: Item; body: Formula }
  | Item
  | { kind: "operation"; operator: string; operands: Formula[]; python: boolean }
  | { kind: "list"; items: Formula[] }
  | { kind: "record"; entries: [string, Formula][] }
  /** Earlier messages, which only the running program has. */
  | { kind: "conversation"; names: string[]; column?: string }
  | { kind: "absent" };

export type FormulaOf<Kind extends Formula["kind"]> = Extract<Formula, { kind: Kind }>;

/** A value that a column may give. */
export interface Variable {
  kind: "variable";
  /** What its column may be called, the best name first. */
  names: string[];
  /** How the code works it out, for cases that have no such column. */
  from?: Formula;
  /** Its default. */
  usual?: Formula;
  /** It is what some function returns. */
  isResult?: boolean;
  /** A template only tests it, so it may be missing. */
  optional?: boolean;
}

/** A variable that has its column. `usual` is for a blank cell. */
export interface Column {
  kind: "column";
  column: string;
  /** The variable's names. */
  names: readonly string[];
  usual?: Formula;
  optional: boolean;
}

export interface Item {
  kind: "item";
  /** It stands for the position of this element, and not for an element. */
  positionOf?: Item;
}

export interface Written {
  kind: "written";
  file: string;
  slot: Slot;
  holes: Formula[];
  /** Python dedents and strips an f-string after it is filled, so a value of several lines changes what they do. */
  tidied?: { margin: string; operators: string[] };
}

export interface Filled {
  kind: "filled";
  style: FillStyle;
  of: Formula;
  /** By the placeholder's name. For `replace`, by its whole text. */
  fields: [string, Formula][];
  options: JsonObject;
}

export const NOTHING: Formula = { kind: "absent" };

export function fixed(value: Json): Formula {
  return { kind: "constant", value };
}

export function messageOf(role: string, content: Formula): Formula {
  return {
    kind: "record",
    entries: [
      ["role", fixed(role)],
      ["content", content],
    ],
  };
}

export function entryOf(formula: Formula, key: string): Formula | undefined {
  return formula.kind === "record" ? formula.entries.find(([name]) => name === key)?.[1] : undefined;
}

/** The same formula with each of its own operands changed. */
export function mapped(formula: Formula, change: (operand: Formula) => Formula): Formula {
  const inEntries = (entries: [string, Formula][]): [string, Formula][] =>
    entries.map(([key, value]) => [key, change(value)]);
  switch (formula.kind) {
    case "variable":
      return { ...formula, from: formula.from && change(formula.from), usual: formula.usual && change(formula.usual) };
    case "column":
      return { ...formula, usual: formula.usual && change(formula.usual) };
    case "written":
      return { ...formula, holes: formula.holes.map(change) };
    case "filled":
      return { ...formula, of: change(formula.of), fields: inEntries(formula.fields) };
    case "join":
      return { ...formula, separator: change(formula.separator), items: formula.items.map(change) };
    case "choice":
      return { ...formula, test: change(formula.test), yes: change(formula.yes), no: change(formula.no) };
    case "each":
      return { ...formula, over: change(formula.over), body: change(formula.body) };
    case "operation":
      return { ...formula, operands: formula.operands.map(change) };
    case "list":
      return { ...formula, items: formula.items.map(change) };
    case "record":
      return { ...formula, entries: inEntries(formula.entries) };
    default:
      return formula;
  }
}

export function operandsOf(formula: Formula): Formula[] {
  const operands: Formula[] = [];
  mapped(formula, (operand) => {
    operands.push(operand);
    return operand;
  });
  return operands;
}

/** A formula and all that it is made of, each once, in the order of the text. Tests are left out unless asked for. */
export function within(formula: Formula, tests = false, found: Set<Formula> = new Set()): Set<Formula> {
  if (found.has(formula)) return found;
  found.add(formula);
  if (formula.kind === "choice" && !tests) return within(formula.no, tests, within(formula.yes, tests, found));
  for (const operand of operandsOf(formula)) within(operand, tests, found);
  return found;
}

export function allOf<Kind extends Formula["kind"]>(formula: Formula, kind: Kind, tests = false): FormulaOf<Kind>[] {
  return [...within(formula, tests)].filter((each): each is FormulaOf<Kind> => each.kind === kind);
}

/** The texts of the source that some messages may print. */
export function sourceTextsIn(messages: Formula[]): Written[] {
  return allOf({ kind: "list", items: messages }, "written");
}

export function isProse(formula: Formula): boolean {
  return allOf(formula, "written").some(({ slot }) => isWorded(slot));
}

/** Whether a formula prints any word that someone wrote, if only a label or a tag. */
export function hasLetters(formula: Formula): boolean {
  return allOf(formula, "written").some(({ slot }) => /\p{L}/u.test(withoutInterpolations(slot, "")));
}
