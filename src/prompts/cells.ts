import { type Json, parseJson } from "../base/json";

/** A table's cell is always text, though the application has a boolean, a number or a list there. */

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
/** With a leading zero or more digits than a double holds, it is an identifier such as a postal code. */
const NUMBER = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/;

/** The value that a cell means when code tests it: `False` is false, `0` is zero, `[]` is an empty list. Other text stays text. */
export function cellValue(value: Json): Json {
  if (typeof value !== "string") return value;
  const text = value.trim();
  const constant = CONSTANTS.get(text);
  if (constant !== undefined) return constant;
  if (NUMBER.test(text)) return Number(text);
  return /^[[{]/.test(text) ? (parseJson(text) ?? value) : value;
}
