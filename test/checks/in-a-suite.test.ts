import { expect, test } from "vitest";
import { project } from "../support/project";

const evaluate = async (suite) => {
  const user = await project({
    answer: () => '{"city": "Oslo"}',
    suite: { data: [{ parcel: "a", city: "OSLO" }], ...suite },
  });
  const { view } = await user.evaluate();
  return view.candidates.get(0).results.get(0);
};

test("JSON checks need no answer, a list is filled from the case, and a threshold gives a pass or a fail", async () => {
  const checks = [
    "is-json",
    { type: "icontains-all", value: ["city", "{{city}}"] },
    { type: "not-contains-json", weight: 0 },
    { type: "fields", value: { city: "Oslo", land: "Norway" }, threshold: 0.5 },
  ];
  expect(await evaluate({ checks })).toMatchObject({ score: 1, checks: [1, 1, 0, 1] });
});

test("a constant stands under each case's own values", async () => {
  const checks = [{ type: "icontains-all", value: ["{{city}}", "{{key}}"] }];
  expect((await evaluate({ checks, values: { city: "Lima", key: "city" } })).score).toBe(1);
});

test.each([
  [{ type: "is-json", value: { type: "thing" } }, /must be a JSON Schema/],
  [{ type: "llm-rubric", value: "Kind", threshold: 4 }, /from 0 to 1/],
  [{ type: "contains-any", value: [] }, /Give a list of texts/],
  [{ type: "contains-any", value: ["{{town}}"] }, /no column for \{\{town\}\}/],
  [{ type: "llm-choice", value: "Kind" }, /"choices"/],
])("%j is refused before any call", async (check, message) => {
  await expect(evaluate({ checks: [check] })).rejects.toThrow(message);
});
