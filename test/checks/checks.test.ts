import { expect, test } from "vitest";
import { GradingError, valueFor } from "../../src/checks/check";
import { graded } from "../support/grading";

const grade = async (type, output, value, judge = "", threshold = undefined) =>
  graded(type, output, value, { judge, threshold });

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
  ["fields", '{"a": [1, 2]}', { a: [3, 4], toString: "s" }, 0, '"toString" is missing'],
  ["fields", "a is x", { a: "x" }, 0, "no JSON object"],
  ["icontains", "It is Red.", "rED", 1, "does contain"],
  ["icontains", "Blue", "red", 0, 'must contain "red", in any letter case'],
  ["contains-any", "a 7", ["x", 7], 1, "does contain"],
  ["contains-any", "a b", '"a, b", A', 0, 'any one of "a, b", "A"'],
  ["icontains-any", "a b", '["x", "B"]', 1, "does contain"],
  ["contains-all", "a b", "a, B, c", 0, 'It lacks "B", "c".'],
  ["icontains-all", 'a "b"', 'A, """B"""', 1, "does contain all"],
  ["starts-with", " Yes", "Yes", 0, 'It starts with " Yes"'],
  ["istarts-with", " yes.", "Yes", 1, "does start"],
  ["iends-with", "The END\n", "end", 1, "does end"],
  ["levenshtein", "abcdef", "a", 1, "within 5 character edits"],
  ["levenshtein", "abcdefg", "a", 0, "6 edits away"],
  ["is-json", " null ", null, 1, "valid JSON"],
  ["is-json", "```json\n{}\n```", null, 0, "code fence"],
  [
    "is-json",
    '{"a": "z"}',
    { properties: { a: { enum: ["x"] } } },
    0,
    '/a must be equal to one of the allowed values: ["x"]',
  ],
  ["is-json", '"soon"', "format: date", 0, 'must match format "date"'],
  [
    "is-json",
    "[1]",
    { $schema: "https://json-schema.org/draft/2020-12/schema", prefixItems: [{ type: "string" }] },
    0,
    "/0 must be string",
  ],
  ["contains-json", 'See {"a": 1} and {"b": 2}', { required: ["b"] }, 1, "does contain"],
  ["contains-json", 'See {"a": 1}', { required: ["b"] }, 0, "required property 'b'"],
  ["contains-json", "[1]", null, 0, "must contain a JSON object."],
  ["not-contains", "Sorry", "Sorry", 0, 'must not contain "Sorry".'],
  ["not-equals", "a", "b", 1, 'does not equal "b"'],
  ["not-is-json", "{}", { required: ["a"] }, 1, "does not consist"],
])("%s on %j against %j scores %d", async (type, output, value, score, feedback) => {
  expect(await grade(type, output, value)).toMatchObject({ score, feedback: expect.stringContaining(feedback) });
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
    await expect(grade("llm-rubric", "out", "Polite", verdict)).rejects.toThrow(GradingError);
  },
);

test("a pattern that backtracks without end is an error on that case", async () => {
  await expect(grade("regex", `${"a".repeat(60)}!`, "^(a+)+$")).rejects.toThrow(/took too long/);
});

test("a check's value is filled from the case, once", () => {
  const on = { values: { name: "{{expected}}" }, expected: "yes" };
  expect(valueFor({ kind: {}, value: "{{name}}: {{expected}} {1,2}" }, on)).toBe("{{expected}}: yes {1,2}");
  expect(valueFor({ kind: {}, value: "{{expected}}" }, { values: {} })).toBeUndefined();
});

test.each([
  ["llm-rubric", 0.25, 1],
  ["llm-rubric", 0.3, 0],
  ["not-llm-rubric", undefined, 0.75],
  ["not-llm-rubric", 0.3, 1],
])("%s with the threshold %s turns the judge's 0.25 into %d", async (type, threshold, score) => {
  expect((await grade(type, "out", "Rude", '{"score": 0.25}', threshold)).score).toBe(score);
});

test("an error under not- stays an error", async () => {
  await expect(grade("not-llm-rubric", "out", "Rude", "No verdict")).rejects.toThrow(GradingError);
});

test("the judge's choice is its whole reply, or else the only one that the reply names, or else an error", async () => {
  const choices = [
    { choice: "correct", score: 1 },
    { choice: "incorrect", score: 0 },
  ];
  const chosen = (reply) => grade("llm-choice", "out", { prompt: "{{completion}}?", choices }, reply);
  expect(await chosen("Incorrect.")).toEqual({
    score: 0,
    pass: false,
    feedback: expect.stringContaining('best answer is "correct"'),
  });
  expect((await chosen("That is correct")).score).toBe(1);
  await expect(chosen("Maybe")).rejects.toThrow(GradingError);
});
