import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { writeRun } from "../../bench/synthetic-run";
import { candidatesJson } from "../../src/reports/json";
import { readOverview } from "../../src/runs/journal/overview-file";
import { readResults, readView } from "../../src/runs/journal/read";
import { journalIn } from "../../src/runs/store";
import { changesOf, foldAll, scoreSummaryOf, trendOf } from "../../src/runs/view";
import { lacksResults, viewFrom } from "../../src/runs/view/overview";
import { folderWith } from "../support/project";

async function runOf(candidates) {
  const user = folderWith({});
  await writeRun(user.root, "run", { job: "optimize", cases: 300, candidates });
  return user.path(".burnish/runs/run");
}

test("a long run's overview shows what its journal does, and another candidate's cases are read when wanted", async () => {
  const folder = await runOf(20);
  const [whole, view] = [await readView(journalIn(folder)), viewFrom((await readOverview(folder)).overview)];
  expect([candidatesJson(view), trendOf(view), view.usage]).toEqual([
    candidatesJson(whole),
    trendOf(whole),
    whole.usage,
  ]);
  expect([0, 1, 19].map((id) => lacksResults(view.candidates.get(id)))).toEqual([false, true, false]);

  foldAll(view, await readResults(journalIn(folder), 1));
  const casesOf = (each) => changesOf(each, each.candidates.get(1), each.candidates.get(0));
  expect(casesOf(view)).toEqual(casesOf(whole));
  expect(lacksResults(view.candidates.get(10))).toBe(true);
});

test("an overview that is torn, of another format or older than its journal is passed over, and a short run has none", async () => {
  const folder = await runOf(20);
  const file = path.join(folder, "overview.jsonl");
  const text = readFileSync(file, "utf8");
  for (const damaged of [text.slice(0, -9), text.replace('"format":1', '"format":2'), ""]) {
    writeFileSync(file, damaged);
    expect(await readOverview(folder)).toBeUndefined();
  }
  writeFileSync(file, text);
  expect(await readOverview(folder)).toBeDefined();
  appendFileSync(journalIn(folder), "\n");
  expect(await readOverview(folder)).toBeUndefined();
  expect(await readOverview(await runOf(2))).toBeUndefined();
});

test("a standing follows a result that replaces another", async () => {
  const view = await readView(journalIn(await runOf(1)));
  const original = view.candidates.get(0);
  expect(scoreSummaryOf(view, original).score).toBeLessThan(1);
  foldAll(
    view,
    [...original.results.values()].map((result) => ({ ...result, score: 1 })),
  );
  expect(scoreSummaryOf(view, original).score).toBe(1);
});
