import { asText, isObject, type Json, type JsonObject, objectsIn, parseJson } from "../base/json";
import { type CheckKind, NoGrade, quoted } from "./check";

const NOT_AN_OBJECT = 'The "fields" check needs a JSON object to compare with, such as {"city": "Oslo"}.';

/** A table's cell holds an object as its JSON text. */
export function asObject(value: Json): JsonObject | undefined {
  const parsed = typeof value === "string" && value.trimStart().startsWith("{") ? parseJson(value) : value;
  return isObject(parsed) ? parsed : undefined;
}

export const fields: CheckKind = {
  summary: "The share of the value's fields that the output's JSON object has right.",
  demand: (value) => `have the fields ${quoted(value)}`,
  faultIn: (value) => (value === undefined || asObject(value) ? undefined : NOT_AN_OBJECT),
  grade(output, value) {
    const expected = asObject(value);
    if (!expected) throw new NoGrade(NOT_AN_OBJECT);
    const given = objectsIn(output).at(-1);
    if (!given) return { score: 0, feedback: `The output holds no JSON object. Expected ${quoted(expected)}.` };

    const wanted = Object.entries(expected);
    const misses = wanted.flatMap(([name, right]) => {
      const got = Object.hasOwn(given, name) ? given[name] : undefined;
      if (same(got, right)) return [];
      return `"${name}" ${got === undefined ? "is missing" : `is ${quoted(got)}`} and should be ${quoted(right)}.`;
    });
    const extra = Object.keys(given).filter((name) => !Object.hasOwn(expected, name));
    const score = wanted.length === 0 ? Number(extra.length === 0) : (wanted.length - misses.length) / wanted.length;
    const unasked = extra.length > 0 ? [`Not expected: ${extra.map(quoted).join(", ")}.`] : [];
    return { score, feedback: score === 1 ? "Every field is right." : [...misses, ...unasked].join(" ") };
  },
};

/** Scalars compare as trimmed text, since a table cannot tell 3 from "3". */
function same(got: Json | undefined, right: Json): boolean {
  if (got === undefined || got === null || right === null) return (got ?? null) === right;
  if (Array.isArray(right)) {
    return Array.isArray(got) && got.length === right.length && right.every((item, at) => same(got[at], item));
  }
  if (isObject(right)) return isObject(got) && Object.entries(right).every(([name, item]) => same(got[name], item));
  return typeof got !== "object" && asText(got).trim() === asText(right).trim();
}
