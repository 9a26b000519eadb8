import { type Json, parseExactJson } from "../../base/json";
import type { OperandUsage } from "./engines/jinja/analysis/usage";
import { parseLiteral } from "./engines/jinja/syntax/literal";

/** A table's cell is always text, even where the application would have a boolean, a number or a list. */

const CONSTANTS = new Map<string, Json>([
  ["true", true],
  ["True", true],
  ["TRUE", true],
  ["false", false],
  ["False", false],
  ["FALSE", false],
  ["None", null],
  ["null", null],
  ["NULL", null],
]);
/**
 * Digits with a leading zero, or more than a double holds, are not a number but an identifier such as a postal code.
 */
const NUMBER = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/;

/** The value that a cell means when code tests it: `False` is false, `0` is zero, `[]` is an empty list. Other text stays text. */
export function cellValue(value: Json): Json {
  if (typeof value !== "string") return value;
  const text = value.trim();
  const constant = CONSTANTS.get(text);
  if (constant !== undefined) return constant;
  if (NUMBER.test(text)) return Number(text);
  return /^[[{]/.test(text) ? (parseExactJson(text) ?? parseLiteral(text) ?? value) : value;
}

export function isStructure(usages: ReadonlySet<OperandUsage>): boolean {
  return usages.has("looped") || usages.has("structure");
}

/** The value that a Jinja template gets for a cell. It stays text unless the template uses it as another type. */
export function cellFor(cell: Json, usages: ReadonlySet<OperandUsage>): Json {
  if (typeof cell !== "string" || usages.has(`is ${cell}`)) return cell;
  const meant = cellValue(cell);
  const tested = usages.has("tested");
  if (typeof meant === "number")
    return usages.has("number") || (tested && meant === 0) || (usages.has("constant") && /^[01]$/.test(cell))
      ? meant
      : cell;
  if (meant === null || typeof meant === "boolean") return tested || usages.has("constant") ? meant : cell;
  return isStructure(usages) || (tested && Object.keys(meant).length === 0) ? meant : cell;
}
