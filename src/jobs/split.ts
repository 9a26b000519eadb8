import { groupBy, inTurns } from "../base/lists";
import type { Case, Split, SplitName } from "../cases/case";
import { duplicateKey, groupKey } from "../cases/keys";
import { keepApart, splitCases } from "../cases/split";
import { canBeScored } from "../checks/uses";
import type { Suite } from "../suite/suite";
import { relatedCases } from "./related";

export function scorableIn(suite: Suite): Case[] {
  return relatedCases(suite).filter((each) => each.group === undefined && canBeScored(each, suite.checks));
}

/** The split of the data file's cases, without the conversations that the user rated. */
export function splitOf(suite: Suite, scorable = scorableIn(suite)): Split {
  const { splits, settings } = suite;
  const on = (side: SplitName): Case[] => scorable.filter(({ id }) => splits?.[id] === side);
  // Groups that were only found do not overrule the user's own split.
  const keyOf = settings.group ? groupKey : duplicateKey;
  const split = splits
    ? keepApart({ train: on("train"), validation: on("validation"), test: on("test") }, settings.seed, keyOf)
    : splitCases(scorable, settings.seed);
  if (!settings.balanced) return split;
  return {
    train: labelsInTurns(split.train),
    validation: labelsInTurns(split.validation),
    test: labelsInTurns(split.test),
  };
}

/** A small budget takes only a split's first cases, and a balanced score needs the rare labels among them. */
export function labelsInTurns<C extends Case>(cases: readonly C[]): C[] {
  return inTurns([...groupBy(cases, ({ stratum }) => stratum).values()]);
}
