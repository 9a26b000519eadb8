import { Problem } from "../base/problem";
import { count } from "../base/wording";
import type { Side, Split } from "../cases/case";
import { keepApart, splitCases } from "../cases/split";
import { canBeScored } from "../evaluation/score-case";
import type { Suite } from "../suite/load";

/** Fewer held-out cases than this can only prove a very large gain. */
const FEW_TESTS = 10;

/** A suite's cases on their three sides, and what the user should know about that. */
export function sidesOf(suite: Suite): { split: Split; notices: string[] } {
  const { cases, sides, checks, settings } = suite;
  const scorable = cases.filter((each) => canBeScored(each, checks));
  const on = (side: Side): typeof cases => scorable.filter(({ id }) => sides?.[id] === side);
  const split = sides
    ? keepApart({ train: on("train"), validation: on("validation"), test: on("test") }, settings.seed)
    : splitCases(scorable, settings.seed);
  const leaked = scorable.length - split.train.length - split.validation.length - split.test.length;

  if (split.train.length === 0 || split.validation.length === 0) {
    throw new Problem(
      sides
        ? 'The search needs "train" and "validation" cases that can be scored and that are not in "test" too. Add some.'
        : `There ${scorable.length === 1 ? "is" : "are"} ${count(scorable.length, "case")} to score. Optimizing needs 3 different ones, and about 30 to prove a gain. Add more.`,
      suite.at("data"),
    );
  }
  const notices = [
    scorable.length < cases.length &&
      `Left out: ${count(cases.length - scorable.length, "case")} with no expected answer.`,
    leaked > 0 && `Left out of the search: ${count(leaked, "case")} that the test set also has.`,
    split.test.length === 0 && "No cases are held out, so no gain can be proven.",
    split.test.length > 0 &&
      split.test.length < FEW_TESTS &&
      `With ${count(split.test.length, "case")} held out, only a very large gain could be proven.`,
  ];
  return { split, notices: notices.filter((notice) => notice !== false) };
}
