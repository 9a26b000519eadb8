import { expect, test } from "vitest";
import { putTogether, takeApart, withSection } from "../../../src/jobs/few-shot/layout";

const part = {
  role: "user",
  keep: [],
  template: { variables: [{ token: "{{x}}", column: "x" }], doubledBraces: false },
};

test.each([
  ["Be brief.\n", "Be brief.\n\nNEW"],
  ["Sort: {{x}}", "NEW\n\nSort: {{x}}"],
  ["Sort it.\nItem: {{x}}\nBin:", "Sort it.\n\nNEW\n\nItem: {{x}}\nBin:"],
  ["Sort it.\n\n<item>\n{{x}}\n</item>", "Sort it.\n\nNEW\n\n<item>\n{{x}}\n</item>"],
  ["Sort it.\n<item>\n{{x}}\n</item>", "Sort it.\n\nNEW\n\n<item>\n{{x}}\n</item>"],
  ["Sort it.\n\nItem:\n\n{{x}}", "Sort it.\n\nNEW\n\nItem:\n\n{{x}}"],
])("a section goes between the instructions and the case: %j", (text, expected) => {
  expect(withSection(text, "NEW", part)).toBe(expected);
});

test("examples in an applied prompt are found again, so a later run swaps them and adds no second block", () => {
  const layout = {
    instruction: "Sort it.\n\nItem: {{x}}",
    examples: ["Input: a\n\nb\nOutput: 1", "Input: c\nOutput: 2"],
  };
  expect(takeApart(putTogether(layout, part))).toEqual(layout);
});
