import path from "node:path";
import { Problem } from "../base/problem";
import { withinSeconds } from "../base/signals";
import { duration } from "../base/text/wording";
import { withExecution } from "../engine/execution/execution";
import type { Shell } from "../engine/execution/shell";
import { CallError } from "../providers/call-error";
import { permissionsOfModels, resolveModel } from "../providers/settings/resolve";
import { RunInterrupted } from "../runs/interruption";
import type { Suite } from "../suite/suite";

/** The suite with its cases, where those are the user's tests and take a run to find. `undefined` if the user refuses that. */
export async function withCasesFound(suite: Suite, shell: Shell): Promise<Suite | undefined> {
  const { findCases, settings, file } = suite;
  if (!findCases) return suite;
  const { platform, interaction } = shell;
  const evaluator = resolveModel("task", suite.models, platform.defaults, platform);
  const { minutes = Number.POSITIVE_INFINITY } = typeof settings.budget === "string" ? {} : settings.budget;
  const late = (): Error =>
    new Problem(
      `The tests take longer than the budget of ${duration(minutes * 60_000)}. Raise it.`,
      suite.at("budget"),
    );

  return withExecution(shell, path.dirname(file), async (execution) => {
    if (!(await execution.isAllowed(permissionsOfModels([evaluator])))) return undefined;
    interaction.report?.({ kind: "step", message: "Running the tests on your prompt" });
    try {
      const cases = await withinSeconds(
        minutes * 60,
        platform.signal,
        (signal) => findCases(execution.resources, signal),
        late,
      );
      // Tests' names are alike by nature, which is no sign that their cases are related.
      return { ...suite, cases, findCases: undefined, findsNoGroups: true };
    } catch (error) {
      if (platform.signal.aborted) return undefined;
      if (error instanceof CallError || error instanceof RunInterrupted)
        throw new Problem(error.message, suite.at("evaluator"));
      throw error;
    }
  });
}
