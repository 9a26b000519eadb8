import { digest } from "../base/digest";
import { groupBy } from "../base/lists";
import type { Case, CaseOn, Split, SplitName } from "./case";
import { answerOf, labelsOf } from "./labels";

/** Groups are dealt to the splits in this order, round robin. */
const SPLIT_ORDER: readonly SplitName[] = ["test", "validation", "train"];

/** Cases with the same input, which always stay together. */
interface Group {
  duplicates: Case[];
  /** The alphabetically first of the duplicates' expected answers. */
  answer: string;
  side: SplitName | undefined;
}

/** Inputs that differ only in case or spacing teach the same thing, so they count as duplicates. */
export function duplicateKey({ input }: Pick<Case, "input">): string {
  // Leaving single spaces alone is several times faster than replacing each with itself.
  return input
    .trim()
    .replace(/\s{2,}|[^\S ]/g, " ")
    .toLowerCase();
}

/**
 * Splits cases in thirds: seeded, stratified by label, and with duplicates in the same split. The result depends only
 * on the cases' content, so reordering the rows changes nothing.
 */
export function splitCases(cases: readonly Case[], seed: number): Split {
  const groups = seededGroups(cases, seed);
  let turn = 0;
  for (const stratum of strata(groups))
    for (const group of stratum) group.side = SPLIT_ORDER[turn++ % SPLIT_ORDER.length];
  return splitOf((side) => groups.filter((group) => group.side === side));
}

/** Takes the user's own split, without any training or validation case that duplicates a test case. */
export function keepApart(splits: Record<SplitName, readonly Case[]>, seed: number): Split {
  const heldOut = new Set(splits.test.map(duplicateKey));
  return splitOf((side) =>
    seededGroups(
      splits[side].filter((each) => side === "test" || !heldOut.has(duplicateKey(each))),
      seed,
    ),
  );
}

function splitOf(groupsOn: (side: SplitName) => Group[]): Split {
  // On Node 20 a spread that adds a key is several times slower than this.
  const on = <S extends SplitName>(side: S): CaseOn<S>[] =>
    casesIn(balancedOrder(groupsOn(side))).map((each) => Object.assign({}, each, { side }));
  return { train: on("train"), validation: on("validation"), test: on("test") };
}

/** An order in which every prefix has about the whole's mix of labels, so that a prefix is a fair sample. */
function balancedOrder(groups: readonly Group[]): Group[] {
  const placed: { group: Group; rank: number }[] = [];
  for (const stratum of strata(groups)) {
    for (const [at, group] of stratum.entries()) placed.push({ group, rank: (at + 0.5) / stratum.length });
  }
  return placed.sort((a, b) => a.rank - b.rank).map(({ group }) => group);
}

function seededGroups(cases: readonly Case[], seed: number): Group[] {
  return Array.from(groupBy(cases, duplicateKey), ([key, duplicates]) => {
    const rank = digest([seed, key]);
    const answer = duplicates.map(answerOf).sort()[0] ?? "";
    // Small integers compare far faster than texts, and seldom tie.
    return { duplicates, answer, side: undefined, rank, lead: Number.parseInt(rank.slice(0, 7), 16) };
  }).sort((a, b) => a.lead - b.lead || (a.rank < b.rank ? -1 : 1));
}

/** For each label, its groups in the order given. */
function strata(groups: readonly Group[]): (readonly Group[])[] {
  return labelsOf(casesIn(groups)) ? [...groupBy(groups, ({ answer }) => answer).values()] : [groups];
}

function casesIn(groups: readonly Group[]): Case[] {
  const cases: Case[] = [];
  for (const { duplicates } of groups) for (const each of duplicates) cases.push(each);
  return cases;
}
