import type { Found } from "../found";
import { readerFor } from "../literals/syntaxes";
import { findInCode } from "./code";

/** Skips comments and strings to find IPython's `%magic`, `!command` and `x = !command`. */
const MAGIC =
  /#.*|"""(?:\\[\s\S]|[^\\])*?"""|'''(?:\\[\s\S]|[^\\])*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|((?:%%?[a-z]|![^=\n])(?<=^[ \t]*(?:\w+ *= *)?%?..)(?:.*\\\r?\n)*.*)/gm;
const NON_PYTHON_CELL = /^\s*%%(?!time|capture|prun|(?:write)?file .*\.py\b)/;

/** The strings of a notebook's cells. They are named as if the cells were one script. */
export async function findAcrossCells(file: string, cells: readonly string[]): Promise<(Found & { cell: number })[]> {
  const script = `${file}.py`;
  const read = await readerFor(script);
  const nowhere = { start: -1, end: -1 };
  const parts = cells.map((text, cell) => {
    const code = plainPython(text);
    return { cell, code, start: 0, broken: code !== "" && !read?.(code, nowhere).wellFormed };
  });
  // An open quote or bracket would swallow the cells after it, so a broken cell goes last.
  const ordered = parts.toSorted((a, b) => Number(a.broken) - Number(b.broken));
  let source = "";
  for (const part of ordered) {
    part.start = source.length;
    source += `${part.code}\n\n`;
  }
  const all = (await findInCode(script, source)) ?? [];
  return all
    .flatMap((found) => {
      const { slot } = found;
      const part = ordered.findLast(({ start }) => start <= slot.start);
      if (!part || slot.end > part.start + part.code.length) return [];
      const within = { ...slot, start: slot.start - part.start, end: slot.end - part.start };
      return [{ ...found, slot: within, cell: part.cell }];
    })
    .sort((a, b) => a.cell - b.cell);
}

/** A cell with each magic turned into an expression of the same length. */
function plainPython(text: string): string {
  if (NON_PYTHON_CELL.test(text)) return "";
  return text.replace(MAGIC, (match, magic: string | undefined) =>
    magic === undefined ? match : `0${magic.slice(1).replace(/[^\r\n]/g, " ")}`,
  );
}
