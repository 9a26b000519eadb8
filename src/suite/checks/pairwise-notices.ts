import { REPLY } from "../../cases/recorded/line";
import type { Check } from "../../checks/check";
import { kindOf } from "../../checks/table";

/** Says how to read a score that is a comparison, where 50% would otherwise look like half of the cases wrong. */
export function pairwiseNotices(checks: readonly Check[]): string[] {
  return checks.flatMap((check) => {
    if (!("weight" in check) || check.kind !== kindOf("llm-pairwise")) return [];
    const { against } = check.options ?? {};
    const other =
      against === undefined ? "your prompt's own" : against === REPLY ? "the logged reply" : `the column "${against}"`;
    return `"${check.name}" compares each reply with ${other}. 50% is a tie, more is better, and less is worse.`;
  });
}
