import { Problem } from "../base/problem";
import { count } from "../base/wording";
import type { CaseOn, Side, Split } from "../cases/case";
import { keepApart, splitCases } from "../cases/split";
import { canBeScored } from "../checks/uses";
import { fewestFixesToProve } from "../evaluation/statistics";
import type { Started } from "../runs/events";
import type { Suite } from "../suite/load";
import { unseenBy } from "./inherit";

/** Fewer held-out cases than this can only prove a large gain. */
const FEW_TESTS = 30;

/** A suite's cases on their three sides, and what the user should know about that. */
export function sidesOf(suite: Suite, from?: Started["from"]): { split: Split; notices: string[] } {
  const { cases, sides, checks, settings } = suite;
  if (settings.evaluator && settings.data === undefined) {
    // The evaluator's one score is all there is to learn from and to pick by.
    const as = <S extends Side>(side: S): CaseOn<S>[] => cases.map((each) => ({ ...each, side }));
    return { split: { train: as("train"), validation: as("validation"), test: [] }, notices: [] };
  }
  const scorable = cases.filter((each) => canBeScored(each, checks));
  const on = (side: Side): typeof cases => scorable.filter(({ id }) => sides?.[id] === side);
  const whole = sides
    ? keepApart({ train: on("train"), validation: on("validation"), test: on("test") }, settings.seed)
    : splitCases(scorable, settings.seed);
  const leaked = scorable.length - whole.train.length - whole.validation.length - whole.test.length;
  const split = { ...whole, test: from ? unseenBy(from, whole.test) : whole.test };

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
    split.test.length < whole.test.length &&
      `Not held out: ${count(whole.test.length - split.test.length, "case")} that the search of run ${from?.run} saw.`,
  ];
  return { split, notices: notices.filter((notice) => notice !== false) };
}

/** What so few held-out cases can and cannot prove. */
export function fewCasesNotice(tests: number): string | undefined {
  if (tests >= FEW_TESTS) return undefined;
  if (tests === 0) return "No cases are held out, so no gain can be proven.";
  const fixes = fewestFixesToProve(tests);
  const lead = `With ${count(tests, "case")} held out,`;
  return fixes === undefined
    ? `${lead} no gain can be proven. The search can still suggest a prompt for you to judge.`
    : `${lead} proof takes a gain of about ${Math.round((100 * fixes) / tests)} points: ${fixes} cases fixed and none broken. A smaller gain will be reported as unproven.`;
}
