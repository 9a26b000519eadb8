import fc from "fast-check";
import { expect, test } from "vitest";
import { duplicateKey } from "../../src/cases/keys";
import { keepApart, splitCases } from "../../src/cases/split";

const casesOf = (pairs) => pairs.map(([input, expected], id) => ({ id, input, expected, values: {} }));
const inputs = (cases) => cases.map(({ input }) => input);
const skewed = casesOf(Array.from({ length: 120 }, (_, at) => [`case ${at}`, at % 10 === 0 ? "rare" : "usual"]));

test("each side gets a third of each label, and so does a sample from its front", () => {
  for (const side of Object.values(splitCases(skewed, 0))) {
    const rare = (cases) => cases.filter(({ expected }) => expected === "rare").length;
    expect([side.length, rare(side), rare(side.slice(0, 20))]).toEqual([40, 4, 2]);
  }
});

test("the seed decides the split, and the order of the rows does not", () => {
  expect(inputs(splitCases(skewed.toReversed(), 0).test)).toEqual(inputs(splitCases(skewed, 0).test));
  expect(inputs(splitCases(skewed, 1).test)).not.toEqual(inputs(splitCases(skewed, 0).test));
});

test("no case is lost, and duplicates stay on one side", () => {
  const row = fc.tuple(fc.constantFrom("a", "A", "a ", "b", "c d", "c  d", "e", "f", "g"), fc.constantFrom("x", "y"));
  fc.assert(
    fc.property(fc.array(row, { maxLength: 40 }), fc.nat(), (rows, seed) => {
      const splits = Object.values(splitCases(casesOf(rows), seed));
      const keys = splits.flatMap((side) => [...new Set(side.map(duplicateKey))]);
      expect(splits.flat()).toHaveLength(rows.length);
      expect(new Set(keys).size).toBe(keys.length);
    }),
    { seed: 1 },
  );
});

test("in a user's own split, a search case that the test set also has is left out", () => {
  const [a, b, c] = casesOf([["a"], ["b"], ["A"]]);
  expect(inputs(keepApart({ train: [a, b], validation: [b], test: [c] }, 0).train)).toEqual(["b"]);
});
