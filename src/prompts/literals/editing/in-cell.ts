import { type Atom, textOf } from "../atoms";
import { originsOf, textEdits } from "./diff";
import { sourceRowsOf } from "./in-literal";

/**
 * The JSON that puts `code` in place of some atoms of a notebook's cell. Unchanged characters keep their escapes.
 * `connector` goes between two lines of the cell: a closing quote, a comma and an opening quote, or nothing.
 */
export function editCell(source: string, atoms: readonly Atom[], code: string, connector: string): string {
  const origins = originsOf(textEdits(textOf(atoms), code, sourceRowsOf(atoms, source)), atoms.length);
  let json = "";
  for (const { 0: character, index } of code.matchAll(/[\s\S]/gu)) {
    const [previous = -1, origin = -1] = [origins[index - 1], origins[index]];
    const [first, last] = [atoms[origin], atoms[origin + character.length - 1]];
    if (previous >= 0 && origin === previous + 1) json += source.slice(atoms[previous]?.end, first?.start);
    else if (code[index - 1] === "\n") json += connector;
    json += first && last ? source.slice(first.start, last.end) : JSON.stringify(character).slice(1, -1);
  }
  return json;
}
