import type { Ask } from "../../providers/answer";
import type { Scoring } from "../evaluation/score-case";
import type { ModelName } from "../gate/model-set";
import type { Execution } from "./execution";

/** How a case reaches models and the user's code, given a way to ask each model by name. */
export function scoringContextOf(
  { scripts, inTurn, resources, notify }: Execution,
  askerFor: (name: ModelName) => Ask,
): Pick<Scoring, "task" | "judge" | "embedder" | "programContext" | "scripts" | "inTurn" | "notify"> {
  return {
    task: askerFor("task"),
    judge: askerFor("judge"),
    embedder: askerFor("embedder"),
    programContext: { resources, askUser: askerFor("synthesizer"), askStep: (step) => askerFor({ step }) },
    scripts,
    inTurn,
    notify,
  };
}
