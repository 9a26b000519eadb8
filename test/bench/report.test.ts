import { expect, test } from "vitest";
import { meansOf, pointsOf, tableOf } from "../../bench/search/report";

const trial = (task, seed, heldOut, more = {}) => ({
  model: "m",
  task,
  side: "burnish",
  budget: 150,
  seed,
  heldOut,
  calls: 100,
  reflections: 1,
  inputTokens: 900,
  outputTokens: 100,
  characters: 10,
  ...more,
});

test("the mean over tasks spans the seeds, and leaves out a seed that has not run on every task", () => {
  const results = [
    trial("a", 0, 0.5),
    trial("b", 0, 1, { calls: 140 }),
    trial("a", 1, 0),
    trial("b", 1, 0.5),
    trial("b", 2, 1),
    trial("a", 0, 1, { side: "burnish:mipro" }),
  ];
  expect(tableOf(meansOf(results), 3).split("\n").slice(2)).toEqual([
    "| all 2 | burnish | 150 | 2 | 0.500 (0.250–0.750) | 110 | 1,000 | 10 |",
  ]);
});

test("one side at two budgets gives two rows that say which is which", () => {
  const points = pointsOf([trial("a", 0, 0.7, { budget: 450 }), trial("a", 0, 0.5)]);
  expect(tableOf(points, 2).split("\n").slice(2)).toEqual([
    "| a | burnish | 150 | 1 | 0.50 | 100 | 1,000 | 10 |",
    "| a | burnish | 450 | 1 | 0.70 | 100 | 1,000 | 10 |",
  ]);
});
