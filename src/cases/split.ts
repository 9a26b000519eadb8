import { digest } from "../base/digest";
import { groupBy, inTurns } from "../base/lists";
import type { Case, CaseOn, Split, SplitName } from "./case";
import { duplicateKey, groupKey } from "./keys";
import { answerOf, labelsOf } from "./labels";

/** Groups are dealt to the splits in this order, round robin. */
const SPLIT_ORDER: readonly SplitName[] = ["test", "validation", "train"];

/** Cases that are related or have the same input, which always stay together. */
interface Group {
  cases: Case[];
  /** The alphabetically first of their expected answers. */
  answer: string;
  side: SplitName | undefined;
}

/**
 * Splits cases in thirds: seeded, stratified by label, and with each group in the same split. The result depends only
 * on the cases' content, so reordering the rows changes nothing.
 */
export function splitCases(cases: readonly Case[], seed: number): Split {
  const groups = seededGroups(cases, seed);
  let turn = 0;
  for (const stratum of strata(groups))
    for (const group of stratum) group.side = SPLIT_ORDER[turn++ % SPLIT_ORDER.length];
  return splitOf((side) => groups.filter((group) => group.side === side));
}

/** Takes the user's own split, without any training or validation case that has a test case's key. */
export function keepApart(splits: Record<SplitName, readonly Case[]>, seed: number, keyOf = groupKey): Split {
  const heldOut = new Set(splits.test.map(keyOf));
  return splitOf((side) =>
    seededGroups(
      splits[side].filter((each) => side === "test" || !heldOut.has(keyOf(each))),
      seed,
    ),
  );
}

function splitOf(groupsOn: (side: SplitName) => Group[]): Split {
  // On Node 20 a spread that adds a key is several times slower than this.
  const on = <S extends SplitName>(side: S): CaseOn<S>[] =>
    spreadOut(balancedOrder(groupsOn(side))).map((each) => Object.assign({}, each, { side }));
  return { train: on("train"), validation: on("validation"), test: on("test") };
}

/** Related cases take turns, so that a prefix has as many groups as it can. */
function spreadOut(groups: readonly Group[]): Case[] {
  if (groups.every(({ cases }) => cases[0]?.related === undefined)) return casesIn(groups);
  const byInput = ({ cases }: Group): Case[][] =>
    Array.from(groupBy(cases, (on) => digest(duplicateKey(on))))
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, duplicates]) => duplicates);
  return inTurns(groups.map(byInput)).flat();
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
  return Array.from(groupBy(cases, groupKey), ([key, members]) => {
    const rank = digest([seed, key]);
    const answer = members.map(answerOf).sort()[0] ?? "";
    // Small integers compare far faster than texts, and seldom tie.
    return { cases: members, answer, side: undefined, rank, lead: Number.parseInt(rank.slice(0, 7), 16) };
  }).sort((a, b) => a.lead - b.lead || (a.rank < b.rank ? -1 : 1));
}

/** For each label, its groups in the order given. */
function strata(groups: readonly Group[]): (readonly Group[])[] {
  return labelsOf(casesIn(groups)) ? [...groupBy(groups, ({ answer }) => answer).values()] : [groups];
}

function casesIn(groups: readonly Group[]): Case[] {
  const cases: Case[] = [];
  for (const group of groups) for (const each of group.cases) cases.push(each);
  return cases;
}
