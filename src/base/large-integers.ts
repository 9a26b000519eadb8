import { closingQuote, isObject, type Json, type JsonObject, parseJson } from "./json";

/**
 * JavaScript rounds an integer above 2⁵³, such as a 64-bit seed. In a request that is to be sent again, each is held as
 * a marked text, which becomes the same digits once the request is written as JSON.
 */

/** Unicode keeps this character out of texts. */
const MARK = "\uFDD1";
const MARKED = /"\uFDD1(-?\d+)"/g;
const MAY_HAVE_ONE = /[:,[]\s*-?\d{16}/;
const TEXT_OR_NUMBER = /"|-?\d[\d.eE+-]*/g;

const isLarge = (number: string): boolean => /^-?[1-9]\d*$/.test(number) && !Number.isSafeInteger(Number(number));

export const isMarked = (value: Json): boolean => typeof value === "string" && value.startsWith(MARK);

/** The number that a text spells, marked if it would be rounded. */
export const exactNumber = (text: string): Json => (isLarge(text) ? MARK + text : Number(text));

/** As `parseJson`, with each large integer marked. */
export function parseMarked(text: string): Json | undefined {
  if (!MAY_HAVE_ONE.test(text)) return parseJson(text);
  let [marked, copied] = ["", 0];
  TEXT_OR_NUMBER.lastIndex = 0;
  for (let found = TEXT_OR_NUMBER.exec(text); found; found = TEXT_OR_NUMBER.exec(text)) {
    if (found[0] === '"') TEXT_OR_NUMBER.lastIndex = closingQuote(text, found.index) + 1;
    else if (isLarge(found[0])) {
      marked += `${text.slice(copied, found.index)}"${MARK}${found[0]}"`;
      copied = TEXT_OR_NUMBER.lastIndex;
    }
  }
  return parseJson(marked + text.slice(copied));
}

/** As `parsedIfStructure`, with each large integer marked. */
export function markedIfStructure(value: Json): Json {
  return typeof value === "string" && /^\s*[[{]/.test(value) ? (parseMarked(value) ?? value) : value;
}

/** A text of JSON, with each marked integer as its digits. */
export const unmarked = (json: string): string => (json.includes(MARK) ? json.replace(MARKED, "$1") : json);

/** As `JSON.stringify`, for a value that may hold marked integers. */
export const exactJson = (value: Json | object, indent?: number): string =>
  unmarked(JSON.stringify(value, undefined, indent));

/** As `asText`, for a value that may hold marked integers. */
export const exactText = (value: Json): string => (typeof value === "string" ? value : exactJson(value));

/** The value with each marked integer as a plain text of its digits, which is how a case's column holds one. */
function withDigits(value: Json): Json {
  if (isMarked(value)) return String(value).slice(MARK.length);
  if (Array.isArray(value)) return value.map(withDigits);
  return isObject(value) ? columnsWithDigits(value) : value;
}

export const columnsWithDigits = (columns: JsonObject): JsonObject =>
  Object.fromEntries(Object.entries(columns).map(([key, value]) => [key, withDigits(value)]));
