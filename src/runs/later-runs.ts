import path from "node:path";
import { readTextFile } from "../base/files/text-file";
import { locate, type Place } from "../prompts/place";
import type { Slot } from "../prompts/slot";
import type { Change } from "../prompts/write-back/edits";
import { baseOf } from "../prompts/write-back/merge";
import { wordTokenizerOf } from "../prompts/write-back/words";
import type { Started } from "./events";
import { listRuns } from "./history";
import { readCandidates } from "./journal/read";
import { journalIn, rootOf, storeOf } from "./store";
import { isSearch } from "./view";

const onDisk = async (place: Place): Promise<Slot> => locate(place, (await readTextFile(place.file)).text);

/**
 * Finds out whether a prompt now holds the changes of another run than the one in `folder`. Those are not the user's
 * own edits, so the returned changes replace them. `run` is the newest such run.
 */
export async function withLaterRun(
  folder: string,
  given: readonly Change[],
  slotAt: (place: Place) => Promise<Slot> = onDisk,
): Promise<{ changes: Change[]; run?: Started }> {
  let run: Started | undefined;
  const changes: Change[] = [];
  for (const change of given) {
    const found = await runBehind(folder, change, await slotAt(change.place));
    changes.push(found ? { ...change, replaces: found.replaces } : change);
    run ??= found?.run;
  }
  return { changes, run };
}

async function runBehind(
  folder: string,
  { place, replaces: own }: Change,
  slot: Slot,
): Promise<{ run: Started; replaces: string[] } | undefined> {
  const tokenizer = wordTokenizerOf(slot);
  const base = baseOf(slot.text, own, tokenizer);
  if (base === slot.text) return undefined;
  for (const { folder: other, started } of await listRuns([storeOf(folder)])) {
    const part = started.parts.find(
      ({ place: { file, name } }) => path.resolve(rootOf(other), file) === place.file && name === place.name,
    );
    if (other === folder || !part || !isSearch(started)) continue;
    const texts = (await readCandidates(journalIn(other))).flatMap(({ texts }) => texts[part.name] ?? []);
    // What the other run started from may be the user's own edit.
    const theirs = baseOf(slot.text, [part.text, ...texts], tokenizer);
    const replaces = [...own, theirs];
    if (theirs !== part.text && baseOf(slot.text, replaces, tokenizer) !== base) return { run: started, replaces };
  }
  return undefined;
}
