import { expect, test } from "vitest";
import { commonEnds, partitionPoint } from "../../src/base/lists";

test("partitionPoint counts the leading items that pass", () => {
  const below = (limit: number) => partitionPoint([1, 3, 3, 7], (item) => item < limit);
  expect([0, 3, 4, 9].map(below)).toEqual([0, 1, 3, 4]);
  expect(partitionPoint([], () => true)).toBe(0);
});

test("a common prefix and suffix never overlap", () => {
  expect(commonEnds("a big cat", "a fat cat")).toEqual({ head: 2, tail: 4 });
  expect(commonEnds("aa", "aaa")).toEqual({ head: 2, tail: 0 });
});
