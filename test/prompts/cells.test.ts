import { expect, test } from "vitest";
import { cellValue } from "../../src/prompts/templates/cells";

test.each([
  ["false", false],
  ["False", false],
  [" TRUE ", true],
  ["None", null],
  ["null", null],
  ["0", 0],
  ["-2.5", -2.5],
  ["[]", []],
  ['{"a": 1}', { a: 1 }],
])("the cell %j means %j when it is tested", (cell, meant) => {
  expect(cellValue(cell)).toEqual(meant);
});

test.each(["", "no", "007", "12345678901234567890", "[draft] Hello", "falsely"])("the cell %j stays text", (cell) => {
  expect(cellValue(cell)).toBe(cell);
});

test("a list as Python prints it is a list", () => {
  expect(cellValue("['a', None, {'n': -1}]")).toEqual(["a", null, { n: -1 }]);
});
