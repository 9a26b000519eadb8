import { type Random, shuffled } from "../../../base/random";
import type { Case, CaseOn } from "../../../cases/case";
import { duplicateKey } from "../../../cases/keys";

export const SHOT_MODES = ["the same for all", "drawn anew", "reordered", "rotated"] as const;

/** The few-shot examples of one case. `pool` holds training cases only, and the case itself is never among them. */
export function shotsFor(
  mode: (typeof SHOT_MODES)[number],
  on: Case,
  pool: readonly CaseOn<"train">[],
  wanted: number,
  random: Random,
): Case[] {
  const own = duplicateKey(on);
  const usable = pool.filter((each) => duplicateKey(each) !== own);
  const fixed = usable.slice(0, wanted);
  if (mode === "the same for all") return fixed;
  if (mode === "drawn anew") return shuffled(usable, random).slice(0, wanted);
  if (mode === "rotated") return fixed.flatMap((_, at) => usable[(on.id + 1 + at) % usable.length] ?? []);
  const mixed = shuffled(fixed, random);
  return mixed.every((each, at) => each === fixed[at]) ? mixed.reverse() : mixed;
}
