import { expect, test } from "vitest";
import { CHECK_KINDS } from "../../../src/checks/table";
import { hoverAt } from "../../../src/suite/language/hover";
import { suiteSchema } from "../../../src/suite/schema";

const hover = (marked) => hoverAt(marked.replace("|", ""), marked.indexOf("|"));

test("a key shows its description, its values and its default", () => {
  expect(hover("prompt: a\nbud|get: heavy")).toEqual({
    markdown: `${suiteSchema.shape.budget.description}\n\nValues: \`light\`, \`medium\`, \`heavy\`.\n\nDefault: \`light\`.`,
    range: { start: 10, end: 16 },
  });
});

test.each(["checks: [re|gex]", "checks:\n  - type: 're|gex'"])("a check's type shows its summary in %j", (marked) => {
  expect(hover(marked)?.markdown).toBe(CHECK_KINDS.get("regex").summary);
});

test.each(["bud|gte: light", "data:\n  - mo|del: a", "input: re|gex"])("%j is the user's own word", (marked) => {
  expect(hover(marked)).toBeUndefined();
});
