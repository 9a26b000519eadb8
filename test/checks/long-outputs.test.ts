import { diffArrays } from "diff";
import fc from "fast-check";
import { distance } from "fastest-levenshtein";
import { expect, test } from "vitest";
import { commonLength, editDistance, editDistanceUpTo } from "../../src/checks/metrics/alignment";
import { graded } from "../support/grading";

const text = fc.string({ unit: fc.constantFrom(..."abc"), maxLength: 110, size: "max" });

test("the quick methods agree with plain ones, across the edges of their blocks", () => {
  fc.assert(
    fc.property(text, text, fc.nat(60), (one, other, most) => {
      const common = diffArrays([...one], [...other]).filter(({ added, removed }) => !added && !removed);
      const edits = distance(one, other);
      expect(commonLength(one, other)).toBe(common.flatMap(({ value }) => value).length);
      expect(editDistance(one, other)).toBe(edits);
      expect(editDistanceUpTo(one, other, most)).toBe(edits <= most ? edits : undefined);
    }),
    { numRuns: 400 },
  );
});

const words = Array.from({ length: 30_000 }, (_, at) => `w${at}`);
const LONG = words.join(" ");
const REVERSED = words.toReversed().join(" ");

test.each(
  [
    ["rouge-l", REVERSED, 1 / 30_000],
    ["wer", `a ${words.slice(1, -1).join(" ")} z`, 1 - 2 / 30_000],
    ["meteor", REVERSED, 0.5],
    ["levenshtein", REVERSED, 0],
    ["levenshtein", `a${LONG.slice(1, -1)}z`, 1],
  ].map(([type, output, score]) => ({ type, output, score })),
)("$type scores an output of 200 kB: $score", async ({ type, output, score }) => {
  expect((await graded(type, output, LONG)).score).toBeCloseTo(score, 9);
});

test("past its limit, a comparison is an error that states the limit", async () => {
  await expect(graded("cer", REVERSED, LONG)).rejects.toThrow(/the limit is 100,000 by 100,000/);
});
