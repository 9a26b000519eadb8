import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findInCells, findInSource } from "../../../src/prompts/finders";
import { nastyTexts, written } from "../literals/rewrites";
import { named, promptsIn } from "./listing";

const CELLS = [
  "%pip install 'openai\n!ls \"my files\nfiles = !ls",
  "",
  'broken = """open',
  'RULES = """Be brief.\n!important\n%done"""',
  '%%bash\nPROMPT="not Python"',
  'ask(messages=[{"role": "system", "content": RULES}, {"role": "user", "content": f"Sort {x}"}])',
];

type Layout = (cell: string) => string | string[];
const asLines: Layout = (cell) => cell.split(/(?<=\n)/);

function notebook(cells: readonly string[], layout: Layout): string {
  const json = cells.map((cell) =>
    cell
      ? { cell_type: "code", outputs: [{ text: ['PROMPT = "printed"'] }], source: layout(cell) }
      : { cell_type: "markdown", source: layout('PROMPT = "prose"') },
  );
  return `${JSON.stringify({ cells: json, nbformat: 4 }, null, 1)}\n`;
}

describe.each<[string, Layout]>([
  ["lines", asLines],
  ["one string", (cell) => cell],
])("a notebook whose sources are %s", (_label, layout) => {
  const source = notebook(CELLS, layout);

  test("has the prompts of its code cells, whatever magics and broken cells it has", async () => {
    expect(await promptsIn("a.ipynb", source)).toEqual(["RULES system RULES:0", "user user RULES:1"]);
    expect((await named("a.ipynb", source, "RULES")).slot.text).toBe("Be brief.\n!important\n%done");
  });

  test("has the same names on disk as in the editor", async () => {
    const [disk, editor] = [await findInSource("a.ipynb", source), await findInCells("a.ipynb", CELLS)];
    expect(editor.map(({ name }) => name)).toEqual(disk?.map(({ name }) => name));
  });

  test.each(["RULES", "user"])("takes any text as %s, and is then what Jupyter would have saved", async (name) => {
    const { slot } = await named("a.ipynb", source, name);
    const inCell = (await findInCells("a.ipynb", CELLS)).find((found) => found.name === name);
    expect(written({ source, slot }, slot.text)).toBe(source);
    const readsBack = async (text: string): Promise<void> => {
      const edited = written({ source, slot }, text);
      expect((await named("a.ipynb", edited, name)).slot.text).toBe(text);
      const cells = CELLS.map((cell, at) =>
        at === inCell?.cell ? written({ source: cell, slot: inCell.slot }, text) : cell,
      );
      expect(edited).toBe(notebook(cells, layout));
    };
    await fc.assert(fc.asyncProperty(nastyTexts(["\n!ls\n", "\n%time"]), readsBack), { seed: 1, numRuns: 60 });
  });
});

test("a cell of one line grows into several", async () => {
  const source = notebook(['PROMPT = """a"""'], asLines);
  const { slot } = await named("a.ipynb", source, "PROMPT");
  expect(written({ source, slot }, "a\nb")).toBe(notebook(['PROMPT = """a\nb"""'], asLines));
});

test("a notebook in another language is left alone", async () => {
  const cells = [{ cell_type: "code", source: 'PROMPT = "a"' }];
  const source = JSON.stringify({ cells, metadata: { kernelspec: { language: "R" } } });
  expect(await findInSource("a.ipynb", source)).toEqual([]);
});
