import path from "node:path";
import { Problem } from "../../base/problem";
import { changeOf } from "../../features/compare/check/changed";
import { resolveModel } from "../../providers/settings/resolve";
import { type OfferedVersion, recentVersionsOf } from "../../reports/recent-versions";
import type { Overrides } from "../../runs/events";
import { loadSuite } from "../../suite/load";
import { commitOf } from "../../suite/revision/changes";
import { GIT_NEEDS_TRUST } from "../../suite/revision/load";
import type { CallContext } from "../call-context";

/** The prompt versions and the models that a suite can be compared with. */
export interface ComparisonChoices {
  prompts: OfferedVersion[];
  model: string;
  profiles: string[];
  hasEvaluator: boolean;
}

export const calls = ({ defaults }: CallContext) => ({
  async choices(file: string): Promise<ComparisonChoices> {
    const suite = await loadSuite(file, defaults);
    return {
      prompts: await recentVersionsOf(suite, defaults.trusted),
      model: resolveModel("task", suite.models, defaults, process).name,
      profiles: Object.keys(suite.models.profiles),
      hasEvaluator: suite.settings.evaluator !== undefined,
    };
  },

  /** What starts a check against a revision, or `undefined` if the suite sends what it sent there. */
  async changeSince(file: string, name: string): Promise<Overrides | undefined> {
    if (!defaults.trusted) throw new Problem(GIT_NEEDS_TRUST, { file });
    const overrides = { base: { commit: await commitOf(name, path.dirname(file)), name } };
    const change = await changeOf(file, overrides);
    if (change.kind === "untested") throw new Problem(change.reason, { file });
    return change.kind === "changed" ? overrides : undefined;
  },
});
