import { expect, test } from "vitest";
import { seeded } from "../../../src/base/random";
import { Pool } from "../../../src/features/optimize/search/pool";

const member = (id, scores, text = "text") => ({
  candidate: { id, texts: { prompt: text } },
  results: scores.map((score) => ({ score })),
});

test("parents come from the Pareto front, in proportion to the cases that they lead", () => {
  const pool = new Pool(member(0, [1, 0, 0, 0]));
  pool.add(member(1, [1, 1, 1, 0]));
  pool.add(member(2, [0, 0, 0, 1]));
  const random = seeded(0);
  const picks = Array.from({ length: 2000 }, () => pool.pickParent(random).id);
  const share = (id) => picks.filter((pick) => pick === id).length / picks.length;
  expect(share(0)).toBe(0);
  expect(share(1)).toBeCloseTo(0.75, 1);
  expect(share(2)).toBeCloseTo(0.25, 1);
});

test("the shorter text wins a tie, but only a gain unseats the user's own", () => {
  const pool = new Pool(member(0, [1, 0, 0], "a long original"));
  pool.add(member(1, [0, 1, 0], "a"));
  expect(pool.best.candidate.id).toBe(0);
  expect(pool.add(member(2, [1, 1, 0], "longer text"))).toBe(true);
  expect(pool.add(member(3, [0, 1, 1], "short"))).toBe(false);
  expect(pool.best.candidate.id).toBe(3);
});
