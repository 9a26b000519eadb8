import { expect, test } from "vitest";
import { suggest } from "../../src/base/problem";

const KEYS = ["judge", "budget", "seed", "maxExamples"];

test.each([
  ["budgte", 'Did you mean "budget"?'],
  ["jugde", 'Did you mean "judge"?'],
  ["MAXEXAMPLES", 'Did you mean "maxExamples"?'],
  ["sowing", 'The nearest is "seed", of: judge, budget, seed, maxExamples.'],
])("%s is answered with %s", (typed, answer) => {
  expect(suggest(typed, KEYS)).toBe(answer);
});
