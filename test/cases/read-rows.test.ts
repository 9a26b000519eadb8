import { truncateSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { LIMITS } from "../../src/base/limits";
import { columnsOf, readRows } from "../../src/cases/read-rows";
import { folderWith } from "../support/project";

const read = (name, content, options?) => readRows(folderWith({ [name]: content }).path(name), options);
const valuesIn = async (name, content, options?) => (await read(name, content, options)).map(({ values }) => values);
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
  ["with an export's details", `Exported,2024-02-01\nBy,Ann\n\n${CLEAN}`],
  ["in a code fence", ["```csv", CLEAN, "```"].join("\n")],
  ["with CR line ends", CLEAN.replaceAll("\n", "\r")],
  ["with its header again", CLEAN.replace("007\n", "007\ninput,expected\n")],
  ["with a data frame's row numbers", `,${CLEAN.replace('\n"C', '\n0,"C').replace('\n"s', '\n1,"s')}`],
  ["with spaces after the commas", CLEAN.replace("input,", "input, ").replaceAll('",', '", ')],
  ["in UTF-16", iconv.encode(CLEAN, "utf-16le", { addBOM: true })],
  ["in UTF-16 with no mark", iconv.encode(CLEAN, "utf-16be")],
  ["in Windows-1252", iconv.encode(CLEAN, "windows-1252")],
])("a table %s gives the same cases, all as text", async (_, content) => {
  expect(await valuesIn("a.csv", content)).toEqual(ROWS);
});

test.each([
  ["a title", "Tickets, March\n\ntext;label;day\nHi, you;a;1\n", [{ text: "Hi, you", label: "a", day: "1" }]],
  ["details", "By,Ann\n\ntext,label,day\nHi,a,1\n", [{ text: "Hi", label: "a", day: "1" }]],
  ["group names", "Case,,Meta,\na,b,c,d\n1,2,3,4\n", [{ a: "1", b: "2", c: "3", d: "4" }]],
  ["a label that is also a column's name", "text,label\nHi,input\n", [{ text: "Hi", label: "input" }]],
  ["one column", 'Input\nHi, you\n"a, b"\n1,2,3\n', [{ Input: "Hi, you" }, { Input: "a, b" }, { Input: "1,2,3" }]],
  ["one column of any name", "ask\nHi, you\nWell, then\n", [{ ask: "Hi, you" }, { ask: "Well, then" }]],
  ["one column under a title", "Cases\n\ninput\nHi, you\n", [{ input: "Hi, you" }]],
  ["one column of any name under a title", "Our cases\n\nask\nHi, you\n", [{ ask: "Hi, you" }]],
  ["one column under comments", "# Source: shop\nask\nHi\n", [{ ask: "Hi" }]],
  [
    "one column with a comma here and there",
    "ask\nred,blue\nHi\na,b\n",
    [{ ask: "red,blue" }, { ask: "Hi" }, { ask: "a,b" }],
  ],
  ["empty last cells left off", "a,b,c\n1,2\n", [{ a: "1", b: "2", c: "" }]],
  ["quotes that nobody escaped", 'a\tb\n"Hi" she said\t5" nail\n', [{ a: '"Hi" she said', b: '5" nail' }]],
  ["a quotation over two lines", 'a,b\n"""Hi""\nyou",1\n', [{ a: '"Hi"\nyou', b: "1" }]],
  ["a column named __proto__", "__proto__,b\n1,2\n", [JSON.parse('{"__proto__": "1", "b": "2"}')]],
])("a table with %s is read as it is meant", async (_, content, rows) => {
  expect(await valuesIn("a.csv", content)).toEqual(rows);
});

test.each([
  ["windows-1250", "Dziękuję, może być"],
  ["windows-1250", "Děkuji za váš čas"],
  ["windows-1250", "Az első kérdés"],
  ["windows-1251", "да"],
  ["windows-1253", "Καλημέρα"],
  ["windows-1254", "Teşekkürler"],
  ["macintosh", "Café Müller"],
  ["macintosh", "it’s here"],
  ["macintosh", "en español"],
  ["shift_jis", "こんにちは"],
  ["shift_jis", "日本語"],
  ["gbk", "你好"],
  ["euc-kr", "안녕"],
])("a table in %s (%s) is refused until its encoding is named", async (encoding, input) => {
  const content = iconv.encode(`input\n${input}\n`, encoding);
  await expect(read("a.csv", content)).rejects.toThrow(/a.csv:2: .*Save the file as UTF-8, or name its encoding/);
  expect(await valuesIn("a.csv", content, { encoding })).toEqual([{ input }]);
});

test("Western languages in Windows-1252 need no option", async () => {
  const input =
    "Où est l’hôtel ? « Déjà créée… » sûr, goût, Noël, cœur. Größe für 5 €. ¿Qué año? ¡Sí! São João não, ações, irmã. " +
    "Così è, però più. Blåbær på Ærø. Hyvää päivää. “Well”—it’s 20 °C, 3–4 m², ½ price™";
  expect(await valuesIn("a.csv", iconv.encode(`input\n${input}\n`, "windows-1252"))).toEqual([{ input }]);
});

test("a file that shows its own encoding outranks the option, and a wrong option is refused", async () => {
  expect(await valuesIn("a.csv", "input\nПривет\n", { encoding: "windows-1251" })).toEqual([{ input: "Привет" }]);
  const western = iconv.encode("input\nCafé\n", "windows-1252");
  await expect(read("a.csv", western, { encoding: "utf-8" })).rejects.toThrow("a.csv:2: The text here is not utf-8");
  await expect(read("a.csv", western, { encoding: "western" })).rejects.toThrow('There is no encoding "western"');
});

test.each([
  ["a.json", '[{"input": "007", "expected": 1.10, "id": 12345678901234567890, "n": [1e3, 7, "\\\\", -0.5]}]'],
  [
    "a.json",
    '{"tags": ["a"], "cases": [{"input": "007", "expected": 1.10, "id": "12345678901234567890", "n": [1e3, 7, "\\\\", -0.5]}]}',
  ],
  ["a.jsonl", '{"input": "007", "expected": 1.10, "id": 12345678901234567890, "n": [1e3, 7, "\\\\", -0.5]}'],
  ["a.yaml", "- { input: 007, expected: 1.10, id: 12345678901234567890, n: [1e3, 7, \\, -0.5] }"],
  ["a.yml", "cases:\n  - { input: 007, expected: 1.10, id: 12345678901234567890, n: [1e3, 7, \\, -0.5] }"],
])("a number in %s keeps its spelling (%#)", async (name, content) => {
  expect(await valuesIn(name, content)).toEqual([
    { input: "007", expected: "1.10", id: "12345678901234567890", n: ["1e3", 7, "\\", -0.5] },
  ]);
});

test.each([
  ["a.csv", 'input\n"a\nb"\n\n\nc\n', [2, 6]],
  ["a.json", '{"cases": [\n{"input": [{}]},\n\n{"Input ": "b"}]}', [2, 4]],
  ["a.json", '{"input": "a"}\n{"input": "b"}\n', [1, 2]],
  ["a.jsonl", '[\n{"input": "a"},\n{"input": "b"}\n]', [2, 3]],
  ["a.yaml", "# Cases\n- input: a\n\n- INPUT: b\n", [2, 4]],
])("the rows of %s know their lines, and share their columns (%#)", async (name, content, lines) => {
  const rows = await read(name, content);
  expect([rows.map(({ location }) => location.line), columnsOf(rows)]).toEqual([lines, ["input"]]);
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
  ["a.jsonl", '{"input": "a"}\n{input: "b"}\n', /a.jsonl:2: This line is not JSON/],
  ["a.jsonl", "[1]\n", /a.jsonl:1: Case 1 is not an object/],
  ["a.csv", 'input,expected\n\n"b,2\nc,"3"\n', /a.csv:3: A quote opens/],
  ["a.csv", "input,expected\na,1\nbroken\nline,2\n", /a.csv:3: This row has 1 cell and the header has 2/],
  ["a.csv", "a,b,c\n1,2,3\n4,5,6\n7,8,9\n1,bro\nken,3\n", /a.csv:5: This row has 2 cells/],
  ["a.csv", "input,,expected\na,,1\nb,note,2\n", /a.csv:3: "note" stands in column 2, which has no name/],
  ["a.csv", "input,n\n,kg\na,1\nb,2\n", /a.csv:2: This row gives the columns' units/],
  ["a.csv", "input,n\na,1\nb,2.5\nTotal,3.5\n", /a.csv:4: This row is the total/],
  ["a.csv", Buffer.concat([Buffer.from("input\nCafé\n"), Buffer.from([0xe9])]), /a.csv:2: .*not UTF-8/],
  ["a.csv", "input\nab\0\n", /a.csv:2: There is a NUL/],
  ["a.json", '[\n{"input": "a"},\n]', /a.json:3: This line is not JSON/],
  ["a.json", '{"train": [{}], "test": [{}]}', /several lists: "train", "test"/],
  ["a.json", '{"input": "a"}', /no list of cases/],
  ["a.json", "[".repeat(500_000), /nested over 100 levels/],
  ["a.jsonl", `{}\n${'{"a":'.repeat(101)}`, /a.jsonl:2: .*nested over 100 levels/],
  ["a.yaml", "- input: a\n- b\n", /a.yaml:2: Case 2 is not an object/],
  ["a.yaml", "# Nothing yet\n", /has no cases/],
  ["a.pdf", "", /Save it as one of: .csv/],
])("a faulty %s is refused with its place and the fix (%#)", async (name, content, message) => {
  await expect(read(name, content)).rejects.toThrow(message);
});

test("a file past a limit is refused before it is parsed", async () => {
  const file = folderWith({ "a.csv": "" }).path("a.csv");
  truncateSync(file, LIMITS.dataBytes + 1);
  await expect(readRows(file)).rejects.toThrow("over 500 MB");
  const wide = `${Array.from({ length: 10_000 }, (_, at) => `c${at}`)}\n${"1,2\n".repeat(4000)}`;
  await expect(read("a.csv", wide)).rejects.toThrow("over 30,000,000 values");
});
