import * as vscode from "vscode";
import { STRATEGY_NAMES, STRATEGY_SUMMARIES, type StrategyName } from "../../features/optimize/search/strategies/names";
import type { RunOptions } from "../../jobs/job";
import { retestRequest } from "../../runs/retests";
import type { WorkerApi } from "../../worker/api";
import type { EditorCommand, EditorFeature } from "../feature";
import type { ModelAccess } from "../models/access";
import { askNewModel } from "../models/new-model";
import { callsIn } from "../prompts/argument";
import { type AgentToolDependencies, agentToolFor } from "../runs/agent-tool";
import { type RunChooser, SEARCH_RUN } from "../runs/choose-run";
import { suiteOfRun } from "../runs/suite-of-run";
import { saveSuite } from "../suites/files";
import type { SuiteResolver } from "../suites/resolver";

interface Dependencies extends AgentToolDependencies {
  suites: SuiteResolver;
  runs: RunChooser;
  worker: WorkerApi;
  models: ModelAccess;
}

export function optimizeFeature(dependencies: Dependencies): EditorFeature {
  const { suites, runs, runner, worker } = dependencies;
  const optimize =
    (options: Partial<RunOptions> = {}): EditorCommand["run"] =>
    (argument) =>
      suites.command({ cases: "required", budget: true, formatter: true, calls: callsIn(argument) }, (suite) =>
        runner.start({ job: "optimize", suite, options }),
      )(argument);
  return {
    commands: {
      "burnish.optimize": { run: optimize() },
      "burnish.optimizeWithStrategy": {
        async run(argument) {
          const strategy = await askStrategy();
          return strategy && optimize({ overrides: { strategy } })(argument);
        },
        more: ["Search", "gepa, mipro, shorten and others"],
      },
      "burnish.optimizeStepByStep": { run: optimize({ stepByStep: true }), more: ["Search", "Approve each change"] },
      "burnish.optimizeFromRun": {
        run: runs.command(SEARCH_RUN, async (from) => optimize({ from })(vscode.Uri.file(await suiteOfRun(from)))),
        more: ["Search", "Start from its best candidates"],
      },
      "burnish.retest": {
        run: runs.command(SEARCH_RUN, async (folder) => {
          const request = await retestRequest(folder);
          await saveSuite(worker, request.suite);
          return runner.start({ job: "retest", ...request });
        }),
        more: ["Search", "Settle an unproven result, with no new search"],
      },
      "burnish.optimizeForModel": {
        run: (argument) =>
          suites.command(
            { cases: "required", budget: true, formatter: true, calls: callsIn(argument) },
            async (suite) => {
              const overrides = await askNewModel(dependencies, suite);
              return overrides && runner.start({ job: "optimize", suite, options: { overrides } });
            },
          )(argument),
      },
    },
    tools: { burnish_optimize: agentToolFor("optimize", dependencies) },
  };
}

async function askStrategy(): Promise<StrategyName | undefined> {
  const items = STRATEGY_NAMES.map((label) => ({ label, description: STRATEGY_SUMMARIES[label] }));
  const placeHolder = 'For this run. "strategy" in the suite sets it for all.';
  return (
    await vscode.window.showQuickPick(items, { title: "Burnish: Strategy", placeHolder, matchOnDescription: true })
  )?.label;
}
