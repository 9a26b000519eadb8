import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { gridOf } from "../../src/features/compare/summary/grid";
import { burnish } from "../support/cli";
import { commitFirst } from "../support/git";
import { project, SUITE } from "../support/project";
import { stopAfter } from "../support/shell";
import { PROMPT, parcels, parcelsIn, perfect, rule, sorter } from "../support/sorting-task";

const answer = (request) => (request.model === "gpt-4o" ? perfect(request) : sorter(request));

test("the working copy, a commit and a run's winner are scored on two models, and the cache is shared", async () => {
  const user = await project({ answer });
  commitFirst(user, "sort.md");
  await user.optimize();
  user.write("sort.md", `${rule("blue")} ${PROMPT}`);
  const flags = "--prompt HEAD --prompt working --prompt run:last --model mock --model gpt-4o";
  const { cells, usage } = (await burnish(user, `compare ${SUITE} ${flags} --json --markdown out/grid.md`)).json();

  expect(cells.map(({ prompt, model, score }) => [prompt.slice(0, 4), model, Math.round(100 * score)])).toEqual([
    ...[
      ["HEAD", "mock", 33],
      ["HEAD", "gpt-4o", 100],
    ],
    ...[
      ["work", "mock", 67],
      ["work", "gpt-4o", 100],
    ],
    ...[
      [expect.stringMatching(/^#/), "mock", 100],
      [expect.stringMatching(/^#/), "gpt-4o", 100],
    ],
  ]);
  expect(cells[0]).toMatchObject({
    interval: [expect.closeTo(0.245, 2), expect.closeTo(0.436, 2)],
    usdPerThousand: null,
    ms: expect.any(Number),
  });
  expect(cells[1].scorePerDollar).toBeCloseTo(1000 / cells[1].usdPerThousand);
  expect(usage.cached).toBeGreaterThan(60);
  expect(user.read("out/grid.md")).toContain("| working copy | mock | 67% | 56% to 76% | 90 |");
});

test("a comparison that is stopped keeps what it has, and resumes", async () => {
  const user = await project({ answer });
  const overrides = { models: [{}, { name: "gpt-4o" }] };
  const stopped = await user.compare({ overrides, ...stopAfter(80) });
  expect(gridOf(stopped.view)[0].map(({ cases }) => cases >= 32 && cases < 90)).toEqual([true, true]);
  const { view } = await user.resume(stopped);
  expect([gridOf(view)[0].map(({ score }) => score), view.usage.calls]).toEqual([[1 / 3, 1], 180]);
});

test.each([
  ["", "nothing to compare"],
  ["--prompt working --prompt nowhere", 'Cannot read the prompt at "nowhere"'],
])("compare %s is refused", async (flags, why) => {
  expect(await burnish(await project(), `compare ${SUITE} ${flags}`.trim())).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(why),
  });
});

test("eval writes well-formed JUnit XML and inert Markdown, also when it fails its mark", async () => {
  const outputs = ["red", '<b>"x" & \u0007 ]]> | ![i](http://e.example) @all', { status: 400 }];
  const user = await project({ answer: ({ text }) => outputs[parcelsIn(text)[0]], suite: { data: parcels(3) } });
  expect((await burnish(user, `eval ${SUITE} --junit r/junit.xml --markdown r/eval.md --fail-under 0.9`)).code).toBe(1);

  const tags = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => tags.push({ tag: name, ...attributes }));
  parser.write(user.read("r/junit.xml")).close();
  expect(tags.map(({ tag }) => tag).join(" ")).toBe("testsuites testsuite testcase testcase failure testcase error");
  expect(tags[1]).toMatchObject({ tests: "3", failures: "1", errors: "1", skipped: "0" });
  expect(user.read("r/eval.md")).toContain("1 of 3 cases passed, and 1 ended in errors.");
  expect(user.read("r/eval.md")).not.toMatch(/<b>|!\[i\]|@all|http:\/\/e|\]\]> \|/);
});
