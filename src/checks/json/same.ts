import { asText, isObject, type Json } from "../../base/json";

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?$/i;

/** Whether a text is a way to write a number in JSON. A long integer must have the very digits. */
function spells(text: string, number: number): boolean {
  const isLong = /^-?\d+$/.test(text) && !Number.isSafeInteger(number);
  return isLong ? text === String(number) : JSON_NUMBER.test(text) && Number(text) === number;
}

/** Scalars compare as trimmed text, since a table cannot tell 3 from "3". A number also equals its other spellings. */
export function sameScalar(got: Json | undefined, right: Json): boolean {
  if (got === undefined || got === null || right === null) return (got ?? null) === right;
  if (typeof got === "object" || typeof right === "object") return false;
  const [given, wanted] = [asText(got).trim(), asText(right).trim()];
  return (
    given === wanted ||
    (typeof got === "number" && spells(wanted, got)) ||
    (typeof right === "number" && spells(given, right))
  );
}

/** Deep equality. A data file keeps a number such as `2.50` as text, which equals that number. */
export function sameJson(got: Json | undefined, right: Json): boolean {
  if (Array.isArray(right))
    return Array.isArray(got) && got.length === right.length && right.every((item, at) => sameJson(got[at], item));
  if (isObject(right)) {
    const entries = Object.entries(right);
    return (
      isObject(got) &&
      Object.keys(got).length === entries.length &&
      entries.every(([name, item]) => Object.hasOwn(got, name) && sameJson(got[name], item))
    );
  }
  // A long integer that was read as a number has lost its last digits already.
  if (typeof right === "number" && Math.abs(right) > Number.MAX_SAFE_INTEGER) return Number(got) === right;
  return (
    got === right ||
    (typeof got === "number" && typeof right === "string" && right !== String(got) && spells(right, got))
  );
}
