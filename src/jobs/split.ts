import type { Case, Split, SplitName } from "../cases/case";
import { keepApart, splitCases } from "../cases/split";
import { canBeScored } from "../checks/uses";
import type { Suite } from "../suite/suite";

export function scorableIn({ cases, checks }: Suite): Case[] {
  return cases.filter((each) => each.group === undefined && canBeScored(each, checks));
}

/** The split of the data file's cases, without the conversations that the user rated. */
export function splitOf(suite: Suite, scorable = scorableIn(suite)): Split {
  const { splits, settings } = suite;
  const on = (side: SplitName): Case[] => scorable.filter(({ id }) => splits?.[id] === side);
  return splits
    ? keepApart({ train: on("train"), validation: on("validation"), test: on("test") }, settings.seed)
    : splitCases(scorable, settings.seed);
}
