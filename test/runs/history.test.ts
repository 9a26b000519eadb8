import { mkdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { outcomeOf } from "../../src/reports/status";
import { findRun, listRuns } from "../../src/runs/history";
import { wordDiff } from "../../src/runs/view/word-diff";
import { project } from "../support/project";
import { stopAfter } from "../support/shell";

test("runs are listed newest first, and one from a newer Burnish is named and does not hide them", async () => {
  const user = await project();
  const first = await user.optimize();
  const second = await user.evaluate({ cache: false, ...stopAfter(1) });
  user.write(".burnish/runs/future/journal.jsonl", '{"type":"started","format":2}\n');

  const problems = [];
  const runs = await listRuns([user.path(".burnish")], ({ message }) => problems.push(message));
  expect(runs.map(({ folder, ended, live }) => [folder, ended.status, live])).toEqual([
    [second.folder, "stopped", false],
    [first.folder, "finished", false],
  ]);
  expect(problems).toEqual([expect.stringContaining("A newer Burnish wrote this run (format 2)")]);
  expect(await findRun("last", user.root)).toBe(second.folder);
  expect(await findRun("last", user.root, "optimize")).toBe(first.folder);
  expect(await findRun(first.view.started.run.slice(-7), user.root)).toBe(first.folder);
});

test("in a repository, runs live at its root and ignore themselves", async () => {
  const user = await project();
  mkdirSync(user.path(".git"));
  mkdirSync(user.path("deep/er"), { recursive: true });
  const { folder } = await user.evaluate();
  expect(await findRun("last", user.path("deep/er"))).toBe(folder);
  expect(user.read(".burnish/.gitignore")).toBe("*\n");
});

test("the verdict is given in plain words", () => {
  const outcome = (ended) => outcomeOf({ started: { job: "optimize", plan: { cases: { train: 1 } } }, ended });
  const test = { cases: 100, before: 0.41, after: 0.78, interval: [0.27, 0.47] };
  expect(outcome({ status: "finished", verdict: "better", test }).detail).toBe(
    "41% → 78% on 100 cases that the search never saw (+27 to +47 points)",
  );
  expect(
    outcome({ status: "finished", verdict: "unproven", test: { ...test, interval: [-0.002, 0.1] } }).detail,
  ).toContain("(−0.2 to +10 points)");
});

test("a word diff gives back both of its texts", () => {
  const text = fc.array(fc.constantFrom("a", "bc", " ", "\n", ", ", "é", "🙂", "{{x}}")).map((words) => words.join(""));
  fc.assert(
    fc.property(text, text, (before, after) => {
      const without = (left) =>
        wordDiff(before, after)
          .flatMap(({ kind, text }) => (kind === left ? [] : text))
          .join("");
      expect([without("added"), without("removed")]).toEqual([before, after]);
    }),
    { seed: 1 },
  );
});
