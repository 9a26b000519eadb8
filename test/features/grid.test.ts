import { readFileSync } from "node:fs";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { revert } from "../../src/cases/editing";
import { readRows } from "../../src/cases/read-rows";
import { changeGrid, readGrid } from "../../src/features/drafting/grid";
import { saveCriteria } from "../../src/features/drafting/grid/criteria";
import { folderWith, project, SUITE } from "../support/project";
import { jsonLines } from "../support/sorting-task";

async function opened(name, content) {
  const folder = folderWith({ [name]: content });
  const grid = await readGrid(folder.path(name), true);
  const keyOf = (at) => grid.rows.find(({ key }) => key.at === at).key;
  const change = (at, cells) => changeGrid(grid.edited, { key: at === undefined ? at : keyOf(at), cells });
  return { ...folder, grid, change, bytes: () => readFileSync(folder.path(name)), text: () => folder.read(name) };
}

const FILES = [
  ["a.csv", 'Tickets\r\n\r\ninput;expected\r\n"one\nline";a\r\n"two";b\r\n', [";b", ";new"]],
  ["a.csv", 'id,input,expected\r\n1,one,a\r\n"2","Two,\r\n""lines""\rhere",b\r\n', [",b", ",new"]],
  ["a.csv", 'input, note, expected\none, x, a\n"two, too", "y",b\n', [",b", ",new"]],
  ["a.tsv", "input\texpected\none\ta\ntwo\tb", ["two\tb", "two\tnew"]],
  [
    "a.jsonl",
    '{"input": "one", "n": 1.10}\r\n\r\n{ "input": "two", "expected": "b", "id": 12345678901234567890 }\r\n',
    ['"b"', '"new"'],
  ],
  ["a.json", '{"cases": [\n\t{"input": "one", "n": 1.10},\n\t{"input": "two", "expected": "b"}\n]}', ['"b"', '"new"']],
  ["a.jsonl", '[\n  {"input": "one"},\n  {"input": "two", "expected": "b"}\n]', ['"b"', '"new"']],
  ["a.json", JSON.stringify([{ input: "one" }, { input: "two", expected: "b" }], undefined, 4), ['"b"', '"new"']],
  [
    "a.yaml",
    "# Mine\n- input: 'one'\n  n: 1.10\n- input: two # second\n  expected: b\n",
    ["expected: b", "expected: new"],
  ],
];

describe.each(FILES)("an edit of %s (%#)", (name, content, [was, now]) => {
  test("changes its own cell and no other byte", async () => {
    const file = await opened(name, content);
    await file.change(1, { expected: "new" });
    expect(file.text()).toBe(content.replace(was, now));
  });

  test("reads back as it was typed, and is undone to the byte", async () => {
    const typed = fc.stringMatching(/^[a-z][a-z ,;:"'#\t\n{}é😀-]{0,12}[a-z]$/u);
    const step = fc.record({
      column: fc.constantFrom("expected", "note"),
      text: typed,
      kind: fc.constantFrom("set", "add", "delete"),
    });
    const file = await opened(name, content);
    const read = async () =>
      (await readRows(file.path(name))).map(({ values }) =>
        Object.fromEntries(Object.entries(values).filter(([, value]) => value !== "")),
      );
    await fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 4 }), async (steps) => {
        let wanted = await read();
        const reversals = [];
        for (const { column, text, kind } of steps) {
          const { key } = (await readGrid(file.path(name), true)).rows.find((row) => row.key.at === wanted.length - 1);
          if (kind === "delete" && wanted.length === 1) continue;
          const change = { set: { key, cells: { [column]: text } }, add: { cells: { input: text } }, delete: { key } }[
            kind
          ];
          reversals.push((await changeGrid(file.grid.edited, change)).reversal);
          wanted = {
            set: wanted.with(-1, { ...wanted.at(-1), [column]: text }),
            add: [...wanted, { input: text }],
            delete: wanted.slice(0, -1),
          }[kind];
          expect(await read()).toEqual(wanted);
        }
        await revert(file.grid.edited, reversals);
        expect(file.text()).toBe(content);
      }),
      { seed: 2, numRuns: 12 },
    );
  });
});

test.each([
  ['input\r\n"one"\r\n"two\r\nlines"\r\n', 'input,expected\r\n"one",new\r\n"two\r\nlines",\r\n'],
  ['"id","input"\n"1","a\r\nb"\n"2","c"', '"id","input",expected\n"1","a\r\nb",new\n"2","c",'],
])("a new column leaves a table's other cells as they were written (%#)", async (before, after) => {
  const file = await opened("a.csv", before);
  await file.change(0, { expected: "new" });
  expect(file.text()).toBe(after);
});

test("a table keeps its code page, until a character is typed that the page lacks", async () => {
  const file = await opened("a.csv", iconv.encode("input\nUn café, s'il vous plaît\nDéjà vu\n", "windows-1252"));
  await file.change(0, { expected: "thé" });
  expect(iconv.decode(file.bytes(), "windows-1252")).toBe(
    'input,expected\n"Un café, s\'il vous plaît",thé\nDéjà vu,\n',
  );
  await file.change(1, { expected: "茶" });
  expect(file.text()).toMatch(/^\uFEFFinput.*café.*Déjà vu,茶\n$/s);
});

test("an edit finds its row after others were changed outside, and is refused if its own was", async () => {
  const file = await opened("a.jsonl", jsonLines([{ input: "one" }, { input: "two" }]));
  file.write("a.jsonl", jsonLines([{ input: "new" }, { input: "ONE" }, { input: "two" }]));
  const { reversal } = await file.change(1, { expected: "b" });
  expect(file.text()).toBe(
    jsonLines([{ input: "new" }, { input: "ONE" }, { input: "two", expected: "b" }]).replace(':"b"', ': "b"'),
  );
  await expect(file.change(0, { expected: "a" })).rejects.toThrow("changed outside the grid");
  file.write("a.jsonl", "");
  await expect(revert(file.grid.edited, [reversal])).rejects.toThrow("cannot be undone");
});

test("the doubtful rows come first, and checking one clears its marks", async () => {
  const usual = [...Array(12).keys()].map((at) => ({ input: `mail ${at}`, expected: at % 2 ? "billing" : "sales" }));
  const file = await opened(
    "a.jsonl",
    jsonLines([
      ...usual,
      { input: "a", expected: "sales", labelled_by: "model" },
      { input: "b", expected: "sales", written_by: "model", difficulty: "disputed" },
      { input: "c", expected: "biling" },
      { input: "d" },
    ]),
  );
  expect(file.grid.labels).toEqual(["billing", "sales"]);
  expect(file.grid.rows.slice(0, 5).map(({ cells, doubt }) => [cells.input, doubt])).toEqual([
    ["d", "no label"],
    ["c", 'did you mean "billing"?'],
    ["b", "disputed"],
    ["a", undefined],
    ["mail 0", undefined],
  ]);
  await file.change(13, {});
  await file.change(0, {});
  const rows = (await readRows(file.path("a.jsonl"))).map(({ values }) => values);
  expect([rows[13], rows[0]]).toEqual([
    { input: "b", expected: "sales", written_by: "", difficulty: "usual", labelled_by: "person" },
    usual[0],
  ]);
});

test("a recorded call shows its variables and its reply, takes a label, and keeps its request", async () => {
  const line = (depot) =>
    `{"version":1,"api":"chat","request":{"temperature":1.0,"messages":[{"role":"user","content":"Sort the parcel.\\n\\nParcel: ${depot}"}]},"response":{"choices":[{"message":{"content":"red"}}]}}\n`;
  const user = await project({ files: { "cases.jsonl": line("box") + line("tube") } });
  const { columns, rows, edited } = await readGrid(user.path(SUITE), true);
  expect(columns.map(({ name, isEditable }) => [name, isEditable])).toEqual([
    ["parcel", false],
    ["reply", false],
    ["expected", true],
  ]);
  expect(rows[0].cells).toMatchObject({ parcel: "box", reply: "red" });
  await changeGrid(edited, { key: rows[0].key, cells: { expected: "blue" } });
  expect(user.read("cases.jsonl")).toBe(line("box").replace(/\}\n/, ',"expected": "blue"}\n') + line("tube"));
});

test("the criteria of a comparison with the logged reply are edited where they are", async () => {
  const user = await project({ suite: { checks: [{ type: "llm-pairwise", against: "parcel", value: "- Brief" }] } });
  await saveCriteria(user.path(SUITE), "Brief\nKind\n");
  expect((await readGrid(user.path(SUITE), true)).suite.criteria).toEqual({ text: "Brief\nKind", keptIn: "pairwise" });
  expect(user.read(SUITE)).toContain("against: parcel");
});

test("a model's label is known for one under headers that a spreadsheet has capitalized", async () => {
  const file = await opened("a.csv", "Input,Expected,Labelled By,DIFFICULTY\none,a,model,disputed\n");
  expect(file.grid.columns.map(({ name }) => name)).toEqual(["Input", "Expected"]);
  expect(file.grid.rows).toMatchObject([{ isUnchecked: true, doubt: "disputed" }]);
  await file.change(0, {});
  expect(file.text()).toBe("Input,Expected,Labelled By,DIFFICULTY\none,a,person,usual\n");
});

test("a recorded call that cannot be read is named", async () => {
  await expect(opened("a.jsonl", '{"version":1,"api":"Chat","request":{}}')).rejects.toThrow(
    /a.jsonl:1: .*"api" must be/,
  );
});
