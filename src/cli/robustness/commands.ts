import { VARIATION_KINDS } from "../../features/robustness/variations/kinds";
import { type DeclareCommands, exitWith, OPTIONS, runCommand } from "../declare";
import { listFlag, wholeFlag } from "../flags";

export const robustnessCommands: DeclareCommands = (burnish) => {
  runCommand(burnish, "vary <suite>", "test robustness: score the prompt on variations of its cases")
    .option("--kinds <names>", `separated by commas, from: ${VARIATION_KINDS.join(", ")}`, listFlag)
    .option("--fields <names>", "the columns and parts to vary, separated by commas", listFlag)
    .option("--per-case <number>", "the most variations of one case (default: 12)", wholeFlag)
    .option(...OPTIONS.synthesizer)
    .option(...OPTIONS.variations)
    .action(async (suite, flags) => exitWith(await (await import("./vary")).vary(suite, flags)));
};
