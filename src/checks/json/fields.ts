import { bestPairs } from "../../base/assignment";
import { exactIfStructure, isObject, type Json, type JsonObject, objectsIn, parseExactJson } from "../../base/json";
import { mean, sum } from "../../base/lists";
import { type CheckKind, GradingError, quoted } from "../check";
import { ORDERED_OPTION } from "../options";
import { sameScalar } from "./same";

const NOT_JSON = 'The "fields" check needs a JSON object or list to compare with, such as {"city": "Oslo"}.';
const SHOWN_MISSES = 12;

interface Match {
  score: number;
  misses: string[];
}

/** The value as an object. It may be JSON text, which is how a table's cell holds an object. */
export function asObject(value: Json): JsonObject | undefined {
  const parsed = exactIfStructure(value);
  return isObject(parsed) ? parsed : undefined;
}

function listIn(value: Json): Json[] | undefined {
  const parsed =
    typeof value === "string" ? parseExactJson(value.slice(value.indexOf("["), value.lastIndexOf("]") + 1)) : value;
  return Array.isArray(parsed) ? parsed : undefined;
}

export const fields: CheckKind<typeof ORDERED_OPTION> = {
  summary:
    "The share of the value's fields that the output's JSON has right, with part credit inside objects and lists.",
  options: ORDERED_OPTION,
  requirement: (value) => `have the fields ${quoted(value)}`,
  validateValue: (value) => (value === undefined || (asObject(value) ?? listIn(value)) ? undefined : NOT_JSON),
  grade(output, value, { options: { ordered = false } }) {
    const expected = asObject(value) ?? listIn(value);
    if (!expected) throw new GradingError(NOT_JSON);
    const given = Array.isArray(expected) ? listIn(output) : objectsIn(output, parseExactJson).at(-1);
    if (!given)
      return {
        score: 0,
        feedback: `The output holds no JSON ${Array.isArray(expected) ? "list" : "object"}. Expected ${quoted(expected)}.`,
      };

    const { score, misses } = matchJson(given, expected, "", ordered);
    const extra = isObject(given) ? Object.keys(given).filter((name) => !Object.hasOwn(expected, name)) : [];
    const unasked = extra.length > 0 ? [`Not expected: ${extra.map(quoted).join(", ")}.`] : [];
    return {
      score,
      feedback: score === 1 ? "Every field is right." : [...misses.slice(0, SHOWN_MISSES), ...unasked].join(" "),
    };
  },
};

/**
 * Scores `got` against `right`, recursively. Each field has an equal share of its object's score, whatever its size.
 */
export function matchJson(got: Json | undefined, right: Json, path: string, ordered: boolean): Match {
  if (isObject(right) && isObject(got)) {
    const inner = Object.entries(right).map(([name, item]) =>
      matchJson(Object.hasOwn(got, name) ? got[name] : undefined, item, path ? `${path}.${name}` : name, ordered),
    );
    const score = mean(inner.map((each) => each.score)) ?? Number(Object.keys(got).length === 0);
    return { score, misses: inner.flatMap(({ misses }) => misses) };
  }
  if (Array.isArray(right) && Array.isArray(got)) return matchLists(got, right, path, ordered);
  if (sameScalar(got, right)) return { score: 1, misses: [] };
  return {
    score: 0,
    misses: [`"${path}" ${got === undefined ? "is missing" : `is ${quoted(got)}`} and should be ${quoted(right)}.`],
  };
}

/** Pairs the items for the most credit. An extra item costs as much as a missing item. */
function matchLists(got: readonly Json[], right: readonly Json[], path: string, ordered: boolean): Match {
  const match = (at: number, from: number): Match => matchJson(got[from], right[at] ?? null, `${path}[${at}]`, ordered);
  const pairs = ordered
    ? [...right.slice(0, got.length).keys()].filter((at) => match(at, at).score > 0).map((at) => [at, at] as const)
    : bestPairs(right.map((_, at) => got.map((_, from) => match(at, from).score)));
  const found = new Map(pairs.map(([at, from]) => [at, match(at, from)]));
  const used = new Set(pairs.map(([, from]) => from));
  const name = path ? `"${path}"` : "The list";
  const misses = [
    ...right.flatMap(
      (item, at) => found.get(at)?.misses ?? `${name} lacks ${quoted(item)}${ordered ? ` in place ${at + 1}` : ""}.`,
    ),
    ...got.flatMap((item, from) =>
      used.has(from) ? [] : `${name} should not have ${quoted(item)}${ordered ? ` in place ${from + 1}` : ""}.`,
    ),
  ];
  const size = Math.max(got.length, right.length);
  return { score: size === 0 ? 1 : sum([...found.values()].map(({ score }) => score)) / size, misses };
}
