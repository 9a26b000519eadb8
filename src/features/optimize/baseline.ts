import { Problem } from "../../base/problem";
import type { JobModels } from "../../jobs/job";
import type { Overrides, Started } from "../../runs/events";
import type { Suite } from "../../suite/suite";

/** The model that the verdict is against, if the run was given one. */
export function baselineOf(
  { settings, at }: Suite,
  { roles, extraTaskModels: [model] }: JobModels,
  { margin }: Overrides = {},
): Started["baseline"] {
  if (margin === undefined || !model) return undefined;
  if (settings.evaluator)
    throw new Problem("An evaluator uses no task model, so it has no baseline model.", at("evaluator"));
  if (model.name === roles.task.name)
    throw new Problem(
      `The baseline is ${model.name}, the same model that the prompt is tuned for. Name today's model as the baseline, and the new one with --model or in the suite.`,
      at("model"),
    );
  return { model: model.name, margin };
}
