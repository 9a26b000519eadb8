import { type DeclareCommands, exitWith, modelCommand, OPTIONS, withModel } from "../declare";

export const auditCommands: DeclareCommands = (burnish) => {
  withModel(modelCommand(burnish, "audit <file>", "find faults in the prompts of FILE, FILE#NAME or a suite"))
    .option("--offline", "only the free checks, which call no model")
    .option("--judge <name>", "the model that reviews")
    .option(...OPTIONS.noCache)
    .action(async (file, flags) => exitWith(await (await import("./audit")).audit(file, flags)));
};
