import { readTextFile } from "../../base/files/text-file";
import { unlessBroken } from "../../base/problem";
import type { Row } from "../../cases/case";
import { allTextsIn } from "../../cases/recorded/turns";
import { foundAt, type Place } from "../../prompts/place";
import { finderOfSlot } from "./find-part";

/** The rows whose calls send the prompt at a place. A log often has the calls of several prompts, on several models. */
export async function callsOf(place: Place, rows: readonly Row[]): Promise<Row[]> {
  const found = await readTextFile(place.file)
    .then(({ text }) => foundAt(place, text))
    .catch(unlessBroken);
  const find = found && finderOfSlot(place.file, found.slot)?.find;
  return find ? rows.filter(({ call }) => call && find(allTextsIn(call.request))) : [];
}
