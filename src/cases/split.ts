import { digest } from "../base/digest";
import { groupBy } from "../base/lists";
import type { Case, CaseOn, Side, Split } from "./case";
import { answerOf, labelsOf } from "./labels";

const DEAL: readonly Side[] = ["test", "validation", "train"];

/** Inputs that differ only in case or spacing teach the same thing, so they count as duplicates. */
export function duplicateKey({ input }: Case): string {
  return input.trim().replace(/\s+/g, " ").toLowerCase();
}

/**
 * Splits cases in thirds: seeded, stratified by label, and with duplicates on one side.
 * It goes by content, so reordering the rows changes nothing.
 */
export function splitCases(cases: readonly Case[], seed: number): Split {
  const sides: Record<Side, Case[]> = { train: [], validation: [], test: [] };
  strata(cases, seed)
    .flat()
    .forEach((duplicates, turn) => {
      for (const each of duplicates) sides[DEAL[turn % DEAL.length] ?? "train"].push(each);
    });
  return keepApart(sides, seed);
}

/** Takes the user's own split, less any search case that also stands in the test set. */
export function keepApart(sides: Record<Side, readonly Case[]>, seed: number): Split {
  const heldOut = new Set(sides.test.map(duplicateKey));
  const on = <S extends Side>(side: S): CaseOn<S>[] => {
    const kept = sides[side].filter((each) => side === "test" || !heldOut.has(duplicateKey(each)));
    return balancedOrder(kept, seed).map((each) => ({ ...each, side }));
  };
  return { train: on("train"), validation: on("validation"), test: on("test") };
}

/** A seeded order in which every prefix has about the whole's mix of labels, so that a prefix is a fair sample. */
function balancedOrder(cases: readonly Case[], seed: number): Case[] {
  return strata(cases, seed)
    .flatMap((stratum) => stratum.map((duplicates, at) => ({ duplicates, rank: (at + 0.5) / stratum.length })))
    .sort((a, b) => a.rank - b.rank)
    .flatMap(({ duplicates }) => duplicates);
}

/** For each label, its groups of duplicates in a seeded order. */
function strata(cases: readonly Case[], seed: number): Case[][][] {
  const labelled = labelsOf(cases) !== undefined;
  const groups = [...groupBy(cases, duplicateKey)]
    .map(([key, duplicates]) => ({ duplicates, rank: digest([seed, key]) }))
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
    .map(({ duplicates }) => duplicates);
  return [...groupBy(groups, (duplicates) => (labelled ? duplicates.map(answerOf).sort()[0] : "")).values()];
}
