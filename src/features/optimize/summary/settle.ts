import { casesToProve, MOST_LOOKS } from "../../../base/statistics";
import { count } from "../../../base/text/wording";
import type { RunView } from "../../../runs/view";
import type { NextStep } from "../../../runs/view/causes";

/** A lead that needs more cases than this is too small to chase. */
const MOST_CASES = 5000;
/** With this many groups to a case, groups are not worth a word. */
const MOSTLY_ALONE = 0.9;

/** About how many held-out cases in all would prove a lead that is not yet proven. `undefined` if there is none. */
export function casesToSettle({ started: { baseline, retest }, ended }: RunView): number | undefined {
  const { test, verdict, noWorse, tokens } = ended ?? {};
  const look = retest?.look ?? 1;
  const isOpen = baseline ? !noWorse : verdict === "unproven" && !tokens;
  const lead = test ? test.after - test.before + (baseline?.margin ?? 0) : 0;
  if (!test || !isOpen || lead <= 0 || look >= MOST_LOOKS) return undefined;
  return casesToProve(test.cases, lead, test.interval, look);
}

/** A count of cases that is only an estimate. */
export function roughly(cases: number): number {
  return Number(cases.toPrecision(2));
}

export function testOnMore(view: RunView): NextStep[] {
  const { started, ended } = view;
  const needed = casesToSettle(view);
  if (needed === undefined || !ended?.test || needed > MOST_CASES) return [];
  const more = roughly(needed - ended.test.cases);
  const what = started.baseline ? "If this result holds" : "If this gain is real";
  const isGrouped = (ended.test.groups ?? ended.test.cases) < MOSTLY_ALONE * ended.test.cases;
  const cause = `${what}, about ${count(more, "more held-out case")}${isGrouped ? ", in new groups," : ""} would prove it.`;
  if (started.replay) return [{ cause, fix: "Add cases, and optimize again.", action: "add-cases" }];
  const spare = ended.untested ?? 0;
  const retest = `Test the same winner on them, with no new search: burnish retest ${started.run}`;
  if (spare >= more)
    return [{ cause: `${cause} Your data has enough that are unused.`, fix: retest, action: "retest" }];
  return [
    {
      cause,
      fix: spare > 0 ? `Your data has ${spare} unused, so add the rest.` : "Add them to your data.",
      action: "add-cases",
    },
    { cause: "New cases are all held out, unless you split the data yourself.", fix: retest, action: "retest" },
  ];
}
