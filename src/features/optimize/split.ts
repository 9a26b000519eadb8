import { Problem } from "../../base/problem";
import { fewestFixesToProve, pairedInterval } from "../../base/statistics";
import { count } from "../../base/text/wording";
import type { Case, CaseOn, Split, SplitName } from "../../cases/case";
import { duplicateKey, groupKey } from "../../cases/keys";
import { groupNotices } from "../../jobs/related";
import { scorableIn, splitOf } from "../../jobs/split";
import type { Plan, Started } from "../../runs/events";
import type { Suite } from "../../suite/suite";
import { unseenBy } from "./inherit";

/** Fewer held-out cases than this can only prove a large gain. */
const FEW_TESTS = 30;

/** A suite's training, validation and test cases, with notices on any that were left out. */
export function searchSplitOf(suite: Suite, from?: Started["from"]): { split: Split; notices: string[] } {
  const { cases, splits, settings } = suite;
  if (settings.evaluator && settings.data === undefined && suite.program.columns.length === 0) {
    // With no data, the evaluator's single score serves for both training and validation.
    const as = <S extends SplitName>(side: S): CaseOn<S>[] => cases.map((each) => ({ ...each, side }));
    return { split: { train: as("train"), validation: as("validation"), test: [] }, notices: [] };
  }
  const feedback = cases.filter(({ group }) => group !== undefined);
  const scorable = scorableIn(suite);
  const whole = splitOf(suite, scorable);
  const leaked = scorable.length - whole.train.length - whole.validation.length - whole.test.length;
  const rated = new Set(feedback.map(duplicateKey));
  const unrated = rated.size === 0 ? whole.test : whole.test.filter((each) => !rated.has(duplicateKey(each)));
  const split = {
    train: withFeedback(whole.train, feedback, "train"),
    validation: withFeedback(whole.validation, feedback, "validation"),
    test: from ? unseenBy(from, unrated, scorable) : unrated,
  };

  if (split.train.length === 0 || split.validation.length === 0) {
    throw new Problem(
      splits
        ? 'The search needs "train" and "validation" cases that can be scored and that are not in "test" too. Add some.'
        : scorable.some(({ related }) => related)
          ? 'The cases form fewer than 3 groups, and each side needs one. Add unrelated cases, or set "group: false".'
          : `There ${scorable.length === 1 ? "is" : "are"} ${count(scorable.length, "case")} to score. Optimizing needs 3 different ones, and about 30 to prove a gain. Add more.`,
      suite.at("data"),
    );
  }
  const unscorable = cases.length - feedback.length - scorable.length;
  const heldOut = new Set(splits ? split.test.flatMap(({ related }) => related ?? []) : []);
  const kin = [...whole.train, ...whole.validation].filter(({ related }) => related && heldOut.has(related)).length;
  const notices = [
    ...groupNotices(suite),
    kin > 0 &&
      `Your split has the search see ${count(kin, "case")} related to test cases, which may flatter the winner. Move each group to one side.`,
    unscorable > 0 && `Left out: ${count(unscorable, "case")} with no expected answer.`,
    feedback.length > 0 &&
      `The search learns from ${count(feedback.length, "conversation")} that you rated, and validates on them too. They are not held out.`,
    leaked > 0 && `Left out of the search: ${count(leaked, "case")} that the test set also has.`,
    split.test.length < unrated.length &&
      `Not held out: ${count(unrated.length - split.test.length, "case")} that the search of run ${from?.run} saw.`,
  ];
  return { split, notices: notices.filter((notice) => notice !== false) };
}

/**
 * Interleaves rated conversations with the first cases, newest first, because a small budget uses only the first cases
 * of a split.
 */
function withFeedback<S extends SplitName>(cases: CaseOn<S>[], feedback: readonly Case[], side: S): CaseOn<S>[] {
  const mixed = feedback.toReversed().flatMap((each, at) => [{ ...each, side }, ...cases.slice(at, at + 1)]);
  return mixed.concat(cases.slice(feedback.length));
}

export function sizesOf({ train, validation, test }: Split): Record<SplitName, number> {
  return { train: train.length, validation: validation.length, test: test.length };
}

/** What the user should know of the test cases that a plan takes. */
export function testSetNotices({ splits }: Suite, { test }: Split, { cases }: Plan): string[] {
  const sampled =
    splits && cases.test < test.length
      ? `The cap in dollars may have no room for all ${count(test.length, "test case")}. The verdict would then rest on a fair sample of them.`
      : undefined;
  const { tests, unit } = evidenceIn(test, cases.test);
  return [sampled, tests < FEW_TESTS ? describeProvable(tests, unit) : undefined].filter(
    (notice) => notice !== undefined,
  );
}

/** What gain the planned test can prove, where no notice warns of that. */
export function provableGain({ test }: Split, { cases }: Plan): string | undefined {
  const { tests, unit } = evidenceIn(test, cases.test);
  return tests < FEW_TESTS ? undefined : describeProvable(tests, unit);
}

/** Two models that do equally well usually differ on about one case in this many. */
const CASES_PER_DIFFERENCE = 10;

/** What margin the planned test can show, for a winner that does as well as the baseline. */
export function provableMargin(
  { test }: Split,
  { cases }: Plan,
  { model, margin }: NonNullable<Started["baseline"]>,
): string {
  const { tests, unit } = evidenceIn(test, cases.test);
  const even = Array.from({ length: tests }, (_, at) => [1, -1][at % (2 * CASES_PER_DIFFERENCE)] ?? 0);
  const [low, high] = pairedInterval(even);
  const [reach, allowed] = [(high - low) / 2, margin].map((size) =>
    count(Number((100 * size).toPrecision(2)), "point"),
  );
  const short = (high - low) / 2 > margin ? " So it will take a lead, more cases or a wider margin." : "";
  return `The winner may trail ${model} by at most ${allowed}. With ${count(tests, unit)} held out, an equal score can be shown to within about ${reach}.${short}`;
}

function evidenceIn(test: readonly Case[], planned: number): { tests: number; unit: string } {
  const taken = test.slice(0, planned);
  return taken.some(({ related }) => related)
    ? { tests: new Set(taken.map(groupKey)).size, unit: "group" }
    : { tests: planned, unit: "case" };
}

function describeProvable(tests: number, unit: string): string {
  if (tests === 0) return "No cases are held out, so no gain can be proven.";
  const fixes = fewestFixesToProve(tests);
  const lead = `With ${count(tests, unit)} held out,`;
  return fixes === undefined
    ? `${lead} no gain can be proven. The search can still suggest a prompt for you to judge.`
    : `${lead} proof takes a gain of about ${count(Math.max(1, Math.round((100 * fixes) / tests)), "point")}: ${fixes} ${unit}s fixed and none broken. A smaller gain will be reported as unproven.`;
}
