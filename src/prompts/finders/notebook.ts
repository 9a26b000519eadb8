import { groupBy } from "../../base/lists";
import type { Found } from "../found";
import { type Atom, textOf } from "../literals/atoms";
import { readJson } from "../literals/data/json";
import { editCell } from "../literals/editing/in-cell";
import type { StringExpression } from "../literals/literal";
import type { Slot } from "../slot";
import { findAcrossCells } from "./cells";

/** The strings of a Python notebook's code cells, with slots that edit its JSON. */
export async function findInNotebook(file: string, source: string): Promise<Found[]> {
  const wanted = /^(?:cells,\d+,(?:cell_type|source(?:,\d+)?)|metadata,kernelspec,language)$/;
  const { expressions } = readJson(file, (keys) => wanted.test(keys.join()))(source);
  const fields = groupBy(expressions, ({ keys = [] }) => keys.slice(0, 3).join());
  const textAt = (keys: string): string => textOf(fields.get(keys)?.flatMap(({ atoms }) => atoms) ?? []);
  if (!/^$|python/i.test(textAt("metadata,kernelspec,language"))) return [];

  const code = expressions.flatMap(({ keys: [, cell, field] = [], atoms }) =>
    field === "cell_type" && textOf(atoms) === "code" ? [fields.get(`cells,${cell},source`) ?? []] : [],
  );
  const cells = code.map((lines) => ({ lines, atoms: lines.flatMap(({ atoms }) => atoms) }));
  const all = await findAcrossCells(
    file,
    cells.map(({ atoms }) => textOf(atoms)),
  );
  return all.map(({ cell, ...found }) => {
    const { lines = [], atoms = [] } = cells[cell] ?? {};
    return { ...found, slot: slotInJson(found.slot, atoms, lines, source) };
  });
}

function slotInJson(slot: Slot, atoms: readonly Atom[], lines: readonly StringExpression[], source: string): Slot {
  const [start, end] = [atoms[slot.start]?.start ?? 0, atoms[slot.end - 1]?.end ?? 0];
  const toSource = (text: string): string => {
    if (text === slot.text) return source.slice(start, end);
    return editCell(source, atoms.slice(slot.start, slot.end), slot.spell(text), lineConnector(lines, source));
  };
  return { ...slot, start, end, spell: toSource };
}

/** The JSON between two lines of a cell. Empty if the cell's source is one string and not a list of lines. */
function lineConnector([first, second]: readonly StringExpression[], source: string): string {
  if (first?.keys?.length !== 4) return "";
  if (second) return source.slice(first.end - 1, second.start + 1);
  return `",${source.slice(source.lastIndexOf("[", first.start) + 1, first.start)}"`;
}
