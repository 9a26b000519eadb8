import { expect, test } from "vitest";
import { withoutControlCodes } from "../../src/base/text/control-codes";
import { reportFor } from "../../src/reports";
import { junitOf } from "../../src/reports/junit";
import { markdownOf } from "../../src/reports/markdown";
import { project } from "../support/project";
import { parcels } from "../support/sorting-task";

const CODED = "\x1b[1;31mpur\x1b[0m\x1b]0;title\x07p\x1b]8;;target\x1b\\l\x9b2J\x1bc\b\0\x7fe";

test("whole sequences go, and lines, tabs and other text stay", () => {
  expect(withoutControlCodes(`${CODED}\r\n\t[1m] é\x1b`)).toBe("purple\n\t[1m] é");
});

test("no report has an output's terminal control codes", async () => {
  const user = await project({ answer: () => CODED, suite: { data: parcels(2) } });
  const { view } = await user.evaluate();
  const diff = markdownOf({ title: "", blocks: [{ kind: "diff", before: "red", after: CODED }] });
  for (const report of [reportFor("a.md", view), reportFor("a.html", view), junitOf(view), diff]) {
    expect(report).toContain("purple");
    expect(report).not.toMatch(/[^\P{Cc}\n\t]|\uFFFD|31m/u);
  }
});
