import { type DeclareCommands, exitWith, modelCommand, withModel } from "../declare";

export const evaluatorCommands: DeclareCommands = (burnish) => {
  withModel(
    modelCommand(
      burnish,
      "write-evaluator <suite>",
      "have a model write the suite's evaluator from its objective, for you to read",
    ),
  ).action(async (suite, flags) => exitWith(await (await import("./write-evaluator")).writeEvaluator(suite, flags)));
};
