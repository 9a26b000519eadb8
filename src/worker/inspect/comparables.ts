import { contendersOf } from "../../jobs/contenders";
import { type Defaults, resolveModel } from "../../models/resolve";
import { loadSuite } from "../../suite/load";
import type { Comparables } from "../protocol";

export async function comparables(file: string, defaults: Defaults): Promise<Comparables> {
  const suite = await loadSuite(file, defaults);
  return {
    // A repository's own settings can make git run a program.
    prompts: defaults.trusted ? await contendersOf(suite) : [],
    model: resolveModel("task", suite.models, defaults, process).name,
    profiles: Object.keys(suite.models.profiles),
    hasEvaluator: suite.settings.evaluator !== undefined,
  };
}
