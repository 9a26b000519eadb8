import { tally } from "../../base/lists";
import { Problem } from "../../base/problem";
import { percent } from "../../base/text/wording";
import type { Case } from "../../cases/case";
import { answerOf, labelsOf } from "../../cases/labels";
import type { SuiteFile } from "../schema/parse";

/** From this share of the cases on, a prompt can score well by giving one label to all. */
const DOMINANT_SHARE = 0.75;
/** A label that is this many times rarer than the commonest hardly moves the score. */
const RARE = { times: 10, besideShare: 0.5 };

/** The cases with their labels as strata, if the suite asks for a balanced score. */
export function stratified({ settings, at }: SuiteFile, cases: Case[]): Case[] {
  if (!settings.balanced) return cases;
  if (!labelsOf(cases))
    throw new Problem(
      'A balanced score needs labels, and the expected answers are not a small set that repeats. Remove "balanced".',
      at("balanced"),
    );
  return cases.map((each) => ({ ...each, stratum: answerOf(each) }));
}

/** A warning for labels so unequal that the plain score hides the rare ones. */
export function imbalanceNotice(cases: readonly Case[]): string | undefined {
  if (cases[0]?.stratum !== undefined || !labelsOf(cases)) return undefined;
  const answers = cases.map(answerOf).filter((answer) => answer !== "");
  const shares = [...tally(answers)].map(([label, size]) => ({ label, share: size / answers.length }));
  const [most, ...others] = shares.sort((a, b) => b.share - a.share);
  const least = others.at(-1);
  if (!most || !least) return undefined;
  const hasRare = most.share >= RARE.besideShare && most.share >= RARE.times * least.share;
  if (most.share < DOMINANT_SHARE && !hasRare) return undefined;
  return `The labels are very unequal: ${percent(most.share)} are "${most.label}" and ${percent(least.share)} "${least.label}", so a prompt can score well and miss the rare ones. "balanced: true" in the suite makes every label count the same.`;
}
