import { expect, test } from "vitest";
import { LIMITS } from "../../src/base/limits";
import { readDataFile } from "../../src/cases/read-rows";
import { folderWith } from "../support/project";
import { workbook } from "../support/workbook";

const read = async (content, options?) => readDataFile(folderWith({ "a.xlsx": await content }).path("a.xlsx"), options);
const oneCell = async (cell, ...rest) =>
  (await read(workbook([{ name: "Cases", rows: [["input"], [cell]] }], ...rest))).rows[0].values.input;
const styled = (value) => ({ attributes: 's="1"', xml: `<v>${value}</v>` });
const CASES = { name: "Cases", rows: [["Our tickets"], [], ["input", "expected"], ["Café <&>", "007"], [], ["b"]] };
const NOTES = { name: "Notes", rows: [["topic"], ["Ask Ann"]] };

test.each([
  [7, "000", "007"],
  [1.1, 2, "1.10"],
  [0.25, 9, "25%"],
  [1234.5, '#,##0.00 "€"', "1,234.50 €"],
  [45323, 14, "2024-02-01"],
  [45323.5, 22, "2024-02-01 12:00"],
  [45323, "dd/mm/yyyy", "01/02/2024"],
  [0.30000000000000004, 0, "0.3"],
])("%d in the format %s is read as the sheet shows it", async (value, format, shown) => {
  expect(await oneCell(styled(value), [format])).toBe(shown);
});

test("dates that count from 1904 are the same days", async () => {
  expect(await oneCell(styled(43861), [14], true)).toBe("2024-02-01");
});

test.each([
  ['t="b"', "<v>1</v>", "TRUE"],
  ['t="e"', "<f>1/0</f><v>#DIV/0!</v>", "#DIV/0!"],
  ['t="str"', "<f>A1</f><v>a_x000D_\nb</v>", "a\nb"],
  ['t="inlineStr"', "<is><r><t>東</t></r><r><t>京</t></r><rPh><t>とうきょう</t></rPh></is>", "東京"],
])("a cell with %s is its text", async (attributes, xml, shown) => {
  expect(await oneCell({ attributes, xml })).toBe(shown);
});

test("the sheet with the cases is found and named, and rows keep the sheet's numbers", async () => {
  const { sheet, rows } = await read(workbook([NOTES, { ...CASES, name: "Old", hidden: true }, CASES]));
  expect([sheet, ...rows.map(({ location, values }) => [location.line, values])]).toEqual([
    "Cases",
    [4, { input: "Café <&>", expected: "007" }],
    [6, { input: "b", expected: "" }],
  ]);
});

test("a cell that is merged downwards belongs to each of its rows", async () => {
  const { rows } = await read(workbook([{ ...CASES, merged: "B4:B6" }]));
  expect(rows.map(({ values }) => values.expected)).toEqual(["007", "007"]);
});

test("of several likely sheets, the user names one", async () => {
  const content = workbook([CASES, { ...CASES, name: "More" }]);
  await expect(read(content)).rejects.toThrow('Several sheets could hold the cases: "Cases", "More". Name one');
  await expect(read(content, { sheet: "Mor" })).rejects.toThrow('no sheet "Mor". Did you mean "More"?');
  expect((await read(content, { sheet: "more" })).sheet).toBe("More");
});

test.each([
  [["a", "b"], 'a.xlsx:2: In the sheet "Cases": "b" stands in column 2'],
  [[{ xml: "<f>1+1</f>" }], 'a.xlsx:2: In the sheet "Cases": The formula in column 1 has no value yet'],
  [[{ attributes: 't="s"', xml: "<v>9</v>" }], "it is damaged"],
  [[{ xml: "<a>".repeat(200) }], "nested over 100 levels"],
])("a faulty row is refused (%#)", async (row, message) => {
  await expect(read(workbook([{ name: "Cases", rows: [["input"], row] }]))).rejects.toThrow(message);
});

test("a file that is no workbook is refused", async () => {
  await expect(read("input,expected\n")).rejects.toThrow("This is not an .xlsx workbook");
});

test.each([
  [LIMITS.dataBytes + 1, "unzips to over 500 MB"],
  [10, "it is damaged"],
])("a sheet whose stated size is %d is not unzipped", async (size, message) => {
  const content = await workbook([CASES]);
  // In the archive's directory, an entry's size stands 22 bytes before its name.
  content.writeUInt32LE(size, content.lastIndexOf("xl/worksheets/sheet1.xml") - 22);
  await expect(read(content)).rejects.toThrow(message);
});
