import { casesToProve, MOST_LOOKS } from "../../../base/statistics";
import { count } from "../../../base/text/wording";
import type { RunView } from "../../../runs/view";
import type { NextStep } from "../../../runs/view/causes";

/** A lead that needs more cases than this is too small to chase. */
const MOST_CASES = 5000;

/** About how many held-out cases in all would prove a lead that is not yet proven. `undefined` if there is none. */
export function casesToSettle({ started: { baseline, retest }, ended }: RunView): number | undefined {
  const { test, verdict, noWorse, tokens } = ended ?? {};
  const look = retest?.look ?? 1;
  const isOpen = baseline ? !noWorse : verdict === "unproven" && !tokens;
  const lead = test ? test.after - test.before + (baseline?.margin ?? 0) : 0;
  if (!test || !isOpen || lead <= 0 || look >= MOST_LOOKS) return undefined;
  return casesToProve(test.cases, lead, test.interval, look);
}

export function testOnMore(view: RunView): NextStep | undefined {
  const { started, ended } = view;
  const needed = casesToSettle(view);
  if (needed === undefined || !ended?.test || needed > MOST_CASES) return undefined;
  const more = Number((needed - ended.test.cases).toPrecision(2));
  const what = started.baseline ? "If this result holds" : "If this gain is real";
  const kind = ended.test.groups ? ", in new groups," : "";
  const cause = `${what}, about ${count(more, "more held-out case")}${kind} would prove it.`;
  if (started.replay) return { cause, fix: "Add cases, and optimize again.", action: "add-cases" };
  const spare = ended.untested ?? 0;
  const source =
    spare >= more
      ? "Your data has enough that are unused"
      : spare > 0
        ? `Your data has ${spare} unused, so add the rest`
        : "Add them to your data";
  return {
    cause,
    fix: `${source}. "burnish retest ${started.run}" then tests the same winner, with no new search.`,
    action: "retest",
  };
}
