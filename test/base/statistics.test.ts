import { expect, test } from "vitest";
import { differences, pairedInterval } from "../../src/base/statistics";

const sample = (fixed, broke, same) => [...Array(fixed).fill(1), ...Array(broke).fill(-1), ...Array(same).fill(0)];

test("the interval is Bonett and Price's, with Student's t", () => {
  // 40 gains and 3 losses in 100, plus one made-up of each: mean 37/102, variance (45 - 37²/102)/101, t(101) = 1.98373.
  const margin = 1.98373 * Math.sqrt((45 - 37 ** 2 / 102) / 101 / 102);
  const [low, high] = pairedInterval(sample(40, 3, 57));
  expect(low).toBeCloseTo(37 / 102 - margin, 5);
  expect(high).toBeCloseTo(37 / 102 + margin, 5);
});

test("a few lucky cases prove nothing, and a small steady gain does", () => {
  for (const lucky of [sample(1, 0, 0), sample(4, 0, 0), sample(4, 0, 96), sample(0, 0, 50)])
    expect(pairedInterval(lucky)[0]).toBeLessThan(0);
  expect(pairedInterval(Array(30).fill(0.02))[0]).toBeGreaterThan(0);
});

test.each([3, 5, 10, 30, 100])(
  "with %i cases and no true gain, the exact chance of “better” is under 3.5 in 100",
  (cases) => {
    const logFactorial = (n) => (n < 2 ? 0 : Math.log(n) + logFactorial(n - 1));
    for (const moves of [0.05, 0.2, 0.5, 0.99]) {
      let chance = 0;
      for (let fixed = 0; fixed <= cases; fixed++) {
        for (let broke = 0; fixed + broke <= cases; broke++) {
          const same = cases - fixed - broke;
          if (pairedInterval(sample(fixed, broke, same))[0] <= 0) continue;
          const ways = logFactorial(cases) - logFactorial(fixed) - logFactorial(broke) - logFactorial(same);
          chance += Math.exp(ways + (fixed + broke) * Math.log(moves / 2) + same * Math.log(1 - moves));
        }
      }
      expect(chance).toBeLessThan(0.035);
    }
  },
);

test("a case with an error on either side is left out of a comparison", () => {
  const scored = (...scores) => scores.map((score) => ({ score }));
  expect(differences(scored(0, null, 1, 1), scored(1, 1, null, 0))).toEqual([1, -1]);
});
