import type { EditorFeature } from "../../feature";
import { type AgentToolDependencies, agentToolFor } from "../../runs/agent-tool";
import type { SuiteResolver } from "../../suites/resolver";
import { TestExplorer } from "./test-explorer";

interface Dependencies extends AgentToolDependencies {
  suites: SuiteResolver;
}

export function evaluateFeature(dependencies: Dependencies): EditorFeature {
  const { suites, runner, worker } = dependencies;
  return {
    commands: {
      "burnish.evaluate": {
        run: suites.command({ cases: "required" }, (suite) => runner.start({ job: "eval", suite }, { series: suite })),
      },
    },
    tools: { burnish_evaluate: agentToolFor("eval", dependencies) },
    disposables: [new TestExplorer(worker, runner)],
  };
}
