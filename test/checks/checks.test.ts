import { expect, test } from "vitest";
import { NoGrade, valueFor } from "../../src/checks/check";
import { CHECK_KINDS } from "../../src/checks/table";

const grade = async (type, output, value, verdict = "") =>
  CHECK_KINDS.get(type).grade(output, value, {
    case: { input: "in" },
    judge: async () => ({ text: verdict, cutOff: false }),
  });

test.each([
  ["equals", " red\n", "red", 1, "Correct"],
  ["equals", "Red", "red", 0, "Only the letter case"],
  ["equals", "It is red.", "red", 0, "other text around it"],
  ["equals", "7", 7, 1, "Correct"],
  ["equals", "7", "007", 0, '"007"'],
  ["equals", '{"b": 2, "a": 1}', { a: 1, b: 2 }, 1, "Correct"],
  ["contains", "It is red.", "red", 1, "Contains"],
  ["contains", "It is Red.", "red", 0, 'must contain "red"'],
  ["regex", "No. 42", "\\d+$", 1, "Matches"],
  ["regex", "None", "(\\d)+$", 0, "must match"],
  ["fields", 'Sure:\n```json\n{"a": "x", "n": "3"}\n```', { a: "x", n: 3 }, 1, "Every field"],
  [
    "fields",
    '{"a": "x", "b": "}", "z": 1}',
    '{"a": "x", "b": "y"}',
    0.5,
    '"b" is "}" and should be "y". Not expected: "z"',
  ],
  ["fields", '{"a": [1, 2]}', { a: [2, 1], toString: "s" }, 0, '"toString" is missing'],
  ["fields", "a is x", { a: "x" }, 0, "no JSON object"],
])("%s on %j against %j scores %d", async (type, output, value, score, feedback) => {
  expect(await grade(type, output, value)).toEqual({ score, feedback: expect.stringContaining(feedback) });
});

test.each([
  ['{"reason": "Rude", "pass": false, "score": 0.25}', 0.25],
  ['Here you go:\n```json\n{"pass": true}\n```', 1],
  ['The output says {"pass": true}, but: {"pass": "false"}', 0],
])("the judge's reply %j scores %d", async (verdict, score) => {
  expect((await grade("llm-rubric", "out", "Polite", verdict)).score).toBe(score);
});

test.each(['{"reason": "Fine"}', "It passes.", '{"score": 8}', ""])(
  "the judge's reply %j is an error, not a score",
  async (verdict) => {
    await expect(grade("llm-rubric", "out", "Polite", verdict)).rejects.toThrow(NoGrade);
  },
);

test("a pattern that backtracks without end is an error on that case", async () => {
  await expect(grade("regex", `${"a".repeat(60)}!`, "^(a+)+$")).rejects.toThrow(/took too long/);
});

test("a check's value is filled from the case, once", () => {
  const on = { values: { name: "{{expected}}" }, expected: "yes" };
  expect(valueFor({ value: "{{name}}: {{expected}} {1,2}" }, on)).toBe("{{expected}}: yes {1,2}");
  expect(valueFor({ value: "{{expected}}" }, { values: {} })).toBeUndefined();
});
