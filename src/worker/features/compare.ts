import { resolveModel } from "../../providers/settings/resolve";
import { type OfferedVersion, recentVersionsOf } from "../../reports/recent-versions";
import { loadSuite } from "../../suite/load";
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
});
