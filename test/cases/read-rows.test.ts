import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readRows } from "../../src/cases/read-rows";
import { folderWith } from "../support/project";

const read = (name, content) => readRows(folderWith({ [name]: content }).path(name));
const CLEAN = 'input,expected\n"Café, s\'il\nvous plaît",007\n"say ""hi""",1.10\n';
const ROWS = [
  { input: "Café, s'il\nvous plaît", expected: "007" },
  { input: 'say "hi"', expected: "1.10" },
];
const semicolons = CLEAN.replace("input,", "input;").replaceAll('",', '";');

test.each([
  ["clean", CLEAN],
  ["with a byte-order mark", `\uFEFF${CLEAN}`],
  ["with CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["with semicolons", semicolons],
  ["with a sep= line", `sep=;\n${semicolons}`],
  ["with tabs", semicolons.replaceAll(";", "\t")],
  ["with a title and empty rows", `My cases\n\n${CLEAN},\n\n`],
  ["with a padded title", `My cases,\n${CLEAN}`],
  ["with spaces after the commas", CLEAN.replace("input,", "input, ").replaceAll('",', '", ')],
  ["in UTF-16", iconv.encode(CLEAN, "utf-16le", { addBOM: true })],
  ["in UTF-16 with no mark", iconv.encode(CLEAN, "utf-16be")],
  ["in Windows-1252", iconv.encode(CLEAN, "windows-1252")],
])("a table %s gives the same cases, all as text", async (_, content) => {
  expect((await read("a.csv", content)).map(({ values }) => values)).toEqual(ROWS);
});

test("JSON Lines keep their types, and each row knows its line", async () => {
  const rows = await read("a.jsonl", '\uFEFF{"input": "你好 🙂", "expected": {"n": 1}}\r\n\r\n{"input": "b"}');
  expect(rows.map(({ values, location }) => [location.line, values])).toEqual([
    [1, { input: "你好 🙂", expected: { n: 1 } }],
    [3, { input: "b" }],
  ]);
});

test.each([
  ["a.csv", 'input,expected\n"x\ny",1\nz,{"a": 1, "b": 2}\n', /a.csv:4: This row has 3 cells and the header has 2/],
  ["a.csv", 'input,expected\na,1\n"b,2\nc,3\n', /a.csv:3: A quote opens/],
  ["a.csv", "input,input\na,b\n", /a.csv:1: Two columns are named "input"/],
  ["a.csv", "input,expected\n", /has no cases/],
  ["a.csv", iconv.encode("input,expected\nПривет мир,да\n", "windows-1251"), /a.csv:2: .*Save the file as UTF-8/],
  ["a.csv", iconv.encode("input,expected\nこんにちは,はい\n", "shift_jis"), /a.csv:2: .*Save the file as UTF-8/],
  ["a.jsonl", '{"input": "a"}\n{input: "b"}\n', /a.jsonl:2: This line is not JSON/],
  ["a.jsonl", "[1]\n", /a.jsonl:1: This line is not an object/],
  ["a.pdf", "", /Save it as one of: .csv/],
])("a faulty %s is refused with its place and the fix (%#)", async (name, content, message) => {
  await expect(read(name, content)).rejects.toThrow(message);
});
