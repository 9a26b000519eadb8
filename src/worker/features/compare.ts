import { resolveModel } from "../../providers/settings/resolve";
import { recentVersionsOf } from "../../reports/recent-versions";
import { loadSuite } from "../../suite/load";
import type { CallContext } from "../call-context";

/** The prompt versions and the models that a suite can be compared with. */
export interface ComparisonChoices {
  prompts: Awaited<ReturnType<typeof recentVersionsOf>>;
  model: string;
  profiles: string[];
  hasEvaluator: boolean;
}

export const calls = ({ defaults }: CallContext) => ({
  async choices(file: string): Promise<ComparisonChoices> {
    const suite = await loadSuite(file, defaults);
    return {
      // Versions come from git, and a repository's own settings can make git run a program.
      prompts: defaults.trusted ? await recentVersionsOf(suite) : [],
      model: resolveModel("task", suite.models, defaults, process).name,
      profiles: Object.keys(suite.models.profiles),
      hasEvaluator: suite.settings.evaluator !== undefined,
    };
  },
});
