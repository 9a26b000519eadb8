import { existsSync } from "node:fs";
import path from "node:path";
import { readTextFile } from "../base/files/text-file";
import { Problem, unlessBroken } from "../base/problem";
import { locate, type Place, spellPlace } from "../prompts/place";
import type { Started } from "../runs/events";
import { type PlaceMove, recordMoves } from "../runs/moves";
import { rootOf, storeOf } from "../runs/store";
import { placesOf } from "../suite/places";
import { readSuiteFile } from "../suite/schema/parse";

async function lookFor(place: Place): Promise<true> {
  await locate(place, (await readTextFile(place.file)).text);
  return true;
}

/** For each prompt of a run that is no longer where it was, takes the place that the run's suite now names. */
export async function followSuite(folder: string, { suite, parts }: Started): Promise<PlaceMove[]> {
  const root = rootOf(folder);
  const moves: PlaceMove[] = [];
  for (const { name, place } of parts) {
    const from = { ...place, file: path.resolve(root, place.file) };
    const lost = await lookFor(from).catch((error: unknown) =>
      error instanceof Problem ? error : Promise.reject(error),
    );
    if (lost === true) continue;
    const parsed = await readSuiteFile(path.resolve(root, suite)).catch(unlessBroken);
    const to = parsed && new Map(placesOf(parsed)).get(name);
    if (!to || !(await lookFor(to).catch(unlessBroken))) {
      const cause = existsSync(from.file) ? lost.reason : `${spellPlace(from, root)} is no longer there.`;
      throw new Problem(
        `${cause} If the prompt has moved, correct "prompt" in ${suite}, and try again.`,
        lost.location,
      );
    }
    moves.push({ from, to });
  }
  recordMoves(storeOf(folder), moves);
  return moves;
}
