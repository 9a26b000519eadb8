import { expect, test } from "vitest";
import { rule } from "../../src/features/align/rule";
import { outcomeOf } from "../../src/reports/status";
import { burnish } from "../support/cli";
import { materialOf } from "../support/endpoint";
import { bestResultsOf, project } from "../support/project";
import { few, perfect } from "../support/sorting-task";

/** It fails every green parcel, until it is shown that the owner accepts one. */
function answer(request) {
  if (request.role !== "judge") return perfect(request);
  const isTaught = request.messages[0].content.includes('"output":"green","acceptable":true,"reason":"Green is fine"');
  return JSON.stringify({ pass: materialOf(request).output !== "green" || isTaught });
}
const judged = () => project({ answer, files: few, suite: { checks: [{ type: "llm-rubric", value: "A real bin" }] } });
const scoresOf = (run) => bestResultsOf(run).map(({ score }) => score);

test("a ruling holds for its own output, teaches the judge on others, and the judge's agreement is its own", async () => {
  const user = await judged();
  const first = await user.evaluate();
  expect(scoresOf(first)).toEqual([1, 0, 1, 1, 0, 1]);
  expect((await burnish(user, `rule last pass --case 2`)).code).toBe(0);
  await rule(first.folder, { case: 1, pass: true, reason: "Green is fine" });
  await rule(first.folder, { case: 0, pass: true, reason: "" });

  const second = await user.evaluate();
  expect(scoresOf(second)).toEqual([1, 1, 1, 1, 1, 1]);
  expect(bestResultsOf(second)[1].feedback).toBe("A person overruled the judge: this output is good. Green is fine");
  // The judge was not shown the ruling on the case that it graded.
  expect(outcomeOf(second.view).detail).toContain("The judge agrees with 1 of your 2 rulings");

  await rule(second.folder, { case: 4, pass: true, reason: "Green is fine" });
  await rule(second.folder, { case: 2, pass: false, reason: "" });
  const third = await user.evaluate();
  expect([scoresOf(third), third.view.ended.rulings]).toEqual([[1, 1, 0, 1, 1, 1], { agreed: 3, of: 4 }]);
});

test("a run with no judge, or a case that it lacks, takes no ruling", async () => {
  const plain = await (await project({ files: few })).evaluate();
  await expect(rule(plain.folder, { case: 0, pass: true, reason: "" })).rejects.toThrow("No judge graded this run");
  const run = await (await judged()).evaluate();
  await expect(rule(run.folder, { case: 9, pass: true, reason: "" })).rejects.toThrow("no graded output for case 10");
});

test("a judge's reply with no verdict is not served from the cache", async () => {
  const user = await judged();
  user.endpoint.answer = (request) =>
    request.role === "judge" && materialOf(request).output === "red" ? "Hm." : answer(request);
  expect(scoresOf(await user.evaluate())[0]).toBe(null);
  user.endpoint.answer = answer;
  expect(scoresOf(await user.evaluate())[0]).toBe(1);
});
