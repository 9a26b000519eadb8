import type { Case } from "../../cases/case";
import type { Ask } from "../../providers/answer";
import type { SuiteCheck } from "../check";
import { askEach, type ChecklistResult } from "./llm-checklist";

const TASK =
  'Say for each of the "rules" whether its "output" keeps it. A rule that does not bear on this input is kept.';

/**
 * Makes a check for each rule, so that each rule shows its own score. Together the checks weigh 1, and share one call
 * to the judge.
 */
export function ruleChecks(rules: readonly string[], rulesOn: (on: Case) => readonly string[]): SuiteCheck[] {
  // Each output gets its own `judge` function, which meters its cost. So that function identifies the output.
  const rulings = new WeakMap<Ask, Promise<ChecklistResult>>();
  return rules.map((rule, at) => ({
    name: rule,
    value: null,
    weight: 1,
    isRule: true,
    appliesTo: (on) => rulesOn(on).includes(rule),
    weightOn: (on) => 1 / rulesOn(on).length,
    kind: {
      summary: "The judge finds that the output keeps the rule.",
      judgeCalls: at === 0 ? 1 : 0,
      requirement: () => "keep this rule",
      async grade(output, _, context) {
        const ruling = rulings.get(context.judge) ?? askEach(TASK, "rules", rulesOn(context.case), output, context);
        rulings.set(context.judge, ruling);
        const { unmet, reason = "" } = await ruling;
        return unmet.includes(rule)
          ? {
              score: 0,
              pass: false,
              feedback: `It breaks the rule "${rule}". ${unmet.at(-1) === rule ? reason : ""}`.trim(),
            }
          : { score: 1, pass: true, feedback: `It keeps the rule "${rule}".` };
      },
    },
  }));
}
