import { count } from "../../../base/text/wording";
import { diffBlocks, sideEffectsTable } from "../../../jobs/report-blocks";
import type { JobSummary } from "../../../jobs/summary";
import { describeRegressions, describeShift } from "../../../runs/view/regression-wording";
import { describeGain, scoreText } from "../../../runs/view/wording";
import { againstFirst, brokenList, changedCaseBlocks, pairedJson, VERDICT_TITLES } from "./paired";

/** The candidate that is the working copy. */
export const WORKING_COPY = 1;

export const checkSummary: JobSummary = {
  verbs: ["Check", "Checking"],
  phase: () => "Running both versions",
  outcome(started, ended) {
    const { verdict, test } = ended;
    const title = VERDICT_TITLES[verdict === "better" || verdict === "worse" ? verdict : "unproven"];
    if (!test) return { title, detail: "No case was scored" };
    const spell = (score: number): string => scoreText(started, score);
    const cases = `${count(test.cases, "case")}${test.groups ? ` in ${count(test.groups, "group")}` : ""}`;
    return {
      title,
      detail: `${spell(test.before)} in ${started.overrides?.base?.name} → ${spell(test.after)} now, on ${cases} (${describeGain(started, test.interval)})`,
      advice: [describeRegressions(ended, spell), describeShift(ended)].filter(Boolean).join(" ") || undefined,
    };
  },
  json(view) {
    const { ended } = view;
    const paired = ended?.status === "finished" ? againstFirst(view, WORKING_COPY) : undefined;
    return {
      ...(paired ? pairedJson(paired) : { verdict: null, test: null, fixed: [], broken: [] }),
      errors: ended?.errors,
      regressions: ended?.regressions ?? [],
      shift: ended?.shift,
    };
  },
  report(view) {
    const [earlier, working] = view.started.compare?.prompts ?? [];
    const paired = againstFirst(view, WORKING_COPY);
    return [
      ...sideEffectsTable(view, [earlier?.name ?? "", "now"]),
      ...(paired ? changedCaseBlocks(paired) : []),
      ...diffBlocks(view, earlier?.texts ?? {}, working?.texts ?? {}),
    ];
  },
  terminal(view) {
    const paired = againstFirst(view, WORKING_COPY);
    return paired
      ? brokenList(`What broke (${paired.fixed.length} fixed, ${paired.broken.length} broken)`, paired)
      : [];
  },
};
