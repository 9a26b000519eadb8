import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { changeRow } from "../../src/cases/editing";
import { readRows } from "../../src/cases/read-rows";
import { folderWith } from "../support/project";

const fileWith = (content) => folderWith({ "cases.txt": content }).path("cases.txt");
const valuesIn = async (file) => (await readRows(file)).map(({ values }) => values);

test("Excel's Unicode Text is read, and stays UTF-16 with tabs when a row is added", async () => {
  const text = '\uFEFFFrage, kurz\tAntwort\r\n"Grüße,\nÅse"\t東京\r\n';
  const file = fileWith(Buffer.from(text, "utf16le"));
  expect(await valuesIn(file)).toEqual([{ "Frage, kurz": "Grüße,\nÅse", Antwort: "東京" }]);
  await changeRow({ file }, undefined, () => ({ "Frage, kurz": "a", Antwort: "b" }));
  expect(readFileSync(file, "utf16le")).toBe(`${text}a\tb\r\n`);
});

test("a list is read under the header input", async () => {
  expect(await valuesIn(fileWith("input\nHello, you\n"))).toEqual([{ input: "Hello, you" }]);
});

test.each([
  "Where is it?\nWho has it?\n",
  "Hi, where is it?\nWell, who has it?\n",
  "Hi, you\nOne, two, three\nFour\n",
  '{"input": "a"}\n{"input": "b"}\n',
])("%j has no header, and is refused", async (text) => {
  await expect(readRows(fileWith(text))).rejects.toThrow(/must be a table with tabs/);
});
