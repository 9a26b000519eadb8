import { readTextFile } from "../../base/files/text-file";
import { unlessBroken } from "../../base/problem";
import type { RecordedCall, Row } from "../../cases/case";
import { callOfChat } from "../../cases/recorded/logged-call";
import { allTextsIn } from "../../cases/recorded/turns";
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
  return rows.flatMap(({ call: recorded, logged, values }) => {
    const call = recorded ?? (logged && callOfChat(values, logged));
    const part = call && find?.(allTextsIn(call.request));
    const isUnfilled = (name: string): boolean => columnFor(name, Object.keys(values)) === undefined;
    return part && (recorded || Object.keys(part.values).some(isUnfilled)) ? call : [];
  });
}
