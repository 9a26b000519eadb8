import { expect, test } from "vitest";
import { reportFor } from "../../src/reports";
import { contrastOf } from "../../src/reports/contrast";
import { burnish } from "../support/cli";
import { project, SUITE } from "../support/project";
import { BINS, jsonLines, PROMPT, parcels, rule } from "../support/sorting-task";

test("a report is one file that loads nothing, with the verdict, the change and the fixed cases", async () => {
  const user = await project();
  const { view } = await user.optimize();
  const { file } = (await burnish(user, "report last --json")).json();
  const html = user.read(file);
  expect(html).toContain(`on ${view.ended.test.cases} cases that the search never saw`);
  expect(html).toMatch(/<ins>[^<]*Mind the/);
  expect(html).toMatch(/It scores higher on (\d+) held-out cases, and passes \1 of them/);
  expect(html).toContain("color-scheme");
  expect(html).not.toMatch(/<script|<link|src=|href=|url\(/);

  const { stdout } = await burnish(user, "report last --markdown");
  expect(stdout).toMatch(/^## sort\.md\n\n\*\*Better/);
  expect(stdout).toMatch(/```diff\n-Sort the parcel\.\n\+Mind the/);
  expect((await burnish(user, "report last --out report.pdf")).stderr).toContain("End its name in .html or .md");
});

test("a model's output is never markup, a link or a mention, and a long report fits a pull request", async () => {
  const hostile = '<img src=x onerror="go()"> | ![a](https://example.com/a.png) @someone\n# Title ';
  const user = await project({ answer: () => hostile.repeat(5), files: { "cases.jsonl": jsonLines(parcels(400)) } });
  const { view } = await user.evaluate();
  expect(reportFor("a.html", view)).not.toContain("<img");
  const markdown = reportFor("a.md", view);
  expect(markdown).not.toMatch(/(?<!\\)<img|!\[a\]|https:\/\/|@someone|^# Title/m);
  expect(markdown).toMatch(/… and \d+ more/);
  expect(markdown.length).toBeLessThan(65_536);
});

test("two runs are compared on the cases that both scored, wherever those now stand in the file", async () => {
  const user = await project();
  const before = await user.evaluate();
  user.write("sort.md", `${BINS.map(rule).join(" ")} ${PROMPT}`);
  user.write("cases.jsonl", jsonLines(parcels(90, 30).reverse()));
  const after = await user.evaluate();
  const compared = await burnish(user, `report last --against ${before.view.started.run} --out a.md --json`);
  expect(compared.json()).toMatchObject({ verdict: "better", paired: { cases: 60, before: 1 / 3, after: 1 } });
  expect(user.read("a.md")).toContain("Scores higher on 40 cases");
  expect(contrastOf(after.view, before.view).verdict).toBe("worse");
  expect(contrastOf(after.view, after.view).verdict).toBe("unproven");

  user.write("cases.jsonl", jsonLines(parcels(9, 500)));
  expect(reportFor("a.md", (await user.evaluate()).view, before.view)).toContain("share no scored case");
});

test("copies of a few cases are no proof that one run beats another", async () => {
  const user = await project({ files: { "cases.jsonl": jsonLines(Array(20).fill(parcels(3)).flat()) } });
  const before = await user.evaluate();
  user.write("sort.md", `${BINS.map(rule).join(" ")} ${PROMPT}`);
  expect(contrastOf(before.view, (await user.evaluate()).view)).toMatchObject({
    verdict: "unproven",
    paired: { cases: 60, before: 1 / 3, after: 1 },
  });
});

test("a search is compared only on the cases that it did not pick by", async () => {
  const user = await project();
  const [all, { view }] = [await user.evaluate(), await user.optimize()];
  expect(contrastOf(all.view, view).paired).toEqual(view.ended.test);
});

test("with --log json each line of standard error is JSON, an error too, and holds no prompt or case", async () => {
  const user = await project();
  const linesOf = ({ stderr }) =>
    stderr
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
  const run = await burnish(user, `optimize ${SUITE} --json --log json`);
  const lines = linesOf(run);
  expect(lines.filter(({ event, cached }) => event === "call" && !cached)).toHaveLength(run.json().usage.calls);
  expect(lines).toContainEqual(expect.objectContaining({ event: "ended", verdict: "better", run: run.json().run }));
  expect(run.stderr).not.toMatch(/parcel-\d|Sort the parcel/);
  expect(linesOf(await burnish(user, "eval absent.burnish.yaml", { BURNISH_LOG: "json" }))).toMatchObject([
    { level: "error", message: expect.stringContaining("absent.burnish.yaml") },
  ]);
});
