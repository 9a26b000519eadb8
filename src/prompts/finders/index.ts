import type { Found } from "../found";
import { wholeSlot } from "../literals/slots";
import { readerFor } from "../literals/syntaxes";

/** Every named string of a code, notebook or data file in source order, or `undefined` for any other file. */
export async function findInSource(file: string, source: string): Promise<Found[] | undefined> {
  const read = await readerFor(file);
  const counts = new Map<string, number>();
  return read?.(source).expressions.flatMap((expression): Found[] => {
    const { name } = expression;
    if (!name) return [];
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    const kind = /prompt|system|instructions|template|content/i.test(name) ? "prompt" : "other";
    return [{ name: count > 1 ? `${name}.${count}` : name, slot: wholeSlot({ file, source, read }, expression), kind }];
  });
}

/** The same for a notebook as the editor has it. Each slot is relative to its cell's text. */
export async function findInCells(file: string, cells: readonly string[]): Promise<(Found & { cell: number })[]> {
  const found = await Promise.all(cells.map((text) => findInSource(`${file}.py`, text)));
  return found.flatMap((inCell = [], cell) => inCell.map((each) => ({ ...each, cell })));
}

/** The string at a key path of a JSON, YAML or TOML file. */
export async function findAtKeyPath(
  file: string,
  source: string,
  path: (string | number)[],
): Promise<Found | undefined> {
  return (await findInSource(file, source))?.find(({ name }) => name === path.at(-1));
}
