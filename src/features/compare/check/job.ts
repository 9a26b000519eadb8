import { together } from "../../../base/concurrency";
import { excerptOf } from "../../../base/text/wording";
import { type Finalist, testHeldOut } from "../../../engine/evaluation/held-out";
import { asValidation } from "../../../jobs/batches";
import type { JobDefinition } from "../../../jobs/job";
import { planWithEstimate } from "../../../jobs/plan-evaluation";
import { provenanceOf } from "../../../jobs/provenance";
import { groupNotices, relatedCases } from "../../../jobs/related";
import { textsOf } from "../../../prompts/part";
import { sideEffectsOf } from "../../../runs/view/regressions";
import { imbalanceNotice } from "../../../suite/cases/balance";
import type { Suite } from "../../../suite/suite";
import { estimateOnEachModel } from "../estimate";

/** Runs a suite as an earlier commit had it, which is candidate 0, and as it stands, on the same cases. */
export const checkJob: JobDefinition = {
  async prepare(suite, { roles, extraTaskModels: [earlier = roles.task] }, { overrides }) {
    const model = earlier.name === roles.task.name ? earlier.name : `${earlier.name} → ${roles.task.name}`;
    const prompts = [
      { name: overrides?.base?.name ?? "", texts: textsOf(baseIn(suite).parts) },
      { name: "working copy", texts: textsOf(suite.parts) },
    ];
    return { compare: { prompts, models: [model] } };
  },

  plan(input) {
    const { suite } = input;
    const cases = suite.cases.length;
    const { plan, notices } = planWithEstimate(suite, cases, estimateOnEachModel(input, cases));
    return { plan, notices: [...notices, ...groupNotices(suite), ...[imbalanceNotice(suite.cases) ?? []].flat()] };
  },

  async run({ suite, journal: { view, emit }, evaluator, evaluatorOn }) {
    const base = baseIn(suite);
    const { compare, unbounded } = view.started;
    const [earlier, working] = (compare?.prompts ?? []).map(({ name, texts }, id) => {
      emit({ type: "candidate", id, texts, reason: name, parent: null, round: 0, move: "compared" });
      return { id, texts };
    });
    if (!earlier || !working) throw new Error("This run does not name the two versions.");
    const finalists: [Finalist, Finalist] = [
      { candidate: earlier, evaluator: evaluatorOn(1, base) },
      { candidate: working, evaluator },
    ];
    const cases = relatedCases(suite).map(asValidation);
    // The earlier version may fill other variables from a row.
    const asEarlier = cases.map((on) => ({ ...on, ...base.cases[on.id], input: on.input, related: on.related }));
    await together([finalists[0].evaluator.evaluate(earlier, asEarlier), evaluator.evaluate(working, cases)]);
    const tested = await testHeldOut(finalists, cases, { unbounded });
    if (!unbounded && tested.test?.before === 0 && tested.test.after === 0) {
      const [{ feedback = "" } = {}] = await evaluator.evaluate(working, cases);
      const message = `Every case fails in both versions, so no loss could show. Fix the suite, or its model's set-up. The first: ${excerptOf(feedback, 300)}`;
      return { status: "failed", cause: { by: "errors", message } };
    }
    return {
      ...tested,
      ...sideEffectsOf(view, view.candidates.get(earlier.id), view.candidates.get(working.id)),
      ...provenanceOf(cases),
    };
  },
};

function baseIn({ base }: Suite): Suite {
  if (!base) throw new Error("A check needs the commit to test against.");
  return base;
}
