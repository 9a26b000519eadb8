import { readTextFile } from "../../base/files/text-file";
import { unlessBroken } from "../../base/problem";
import type { RecordedCall, Row } from "../../cases/case";
import { callOfChat, textsSentBy } from "../../cases/recorded/logged-call";
import { foundAt, type Place } from "../../prompts/place";
import { columnFor } from "../../prompts/templates/bind";
import { finderOfSlot } from "./find-part";

/**
 * The calls that a suite would replay for the prompt at a place. A log often has the calls of several prompts, on
 * several models. A chat log is replayed only if a variable has no column.
 */
export async function callsOf(place: Place, rows: readonly Row[]): Promise<RecordedCall[]> {
  if (!rows.some(({ call, logged }) => call ?? logged)) return [];
  const found = await readTextFile(place.file)
    .then(({ text }) => foundAt(place, text))
    .catch(unlessBroken);
  const find = found && finderOfSlot(place.file, found.slot)?.find;
  return rows.flatMap((row) => {
    const part = find?.(textsSentBy(row));
    if (!part) return [];
    const isUnfilled = (name: string): boolean => columnFor(name, Object.keys(row.values)) === undefined;
    return row.call ?? (row.logged && Object.keys(part.values).some(isUnfilled) ? callOfChat(row, row.logged) : []);
  });
}
