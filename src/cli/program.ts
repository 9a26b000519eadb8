import { Command, Option } from "commander";
import { version } from "../../package.json";
import { alignCommands } from "./align/commands";
import { auditCommands } from "./audit/commands";
import { cacheCommands } from "./cache/commands";
import { compareCommands } from "./compare/commands";
import type { DeclareCommands } from "./declare";
import { draftingCommands } from "./drafting/commands";
import { evaluateCommands } from "./evaluate/commands";
import { evaluatorCommands } from "./evaluator/commands";
import { logAsJson } from "./log";
import { modelsCommands } from "./models/commands";
import { optimizeCommands } from "./optimize/commands";
import { previewCommands } from "./preview/commands";
import { promptsCommands } from "./prompts/commands";
import { queueCommands } from "./queue/commands";
import { recordCommands } from "./record/commands";
import { robustnessCommands } from "./robustness/commands";
import { runsCommands } from "./runs/commands";
import { shareCommands } from "./share/commands";
import { suiteCommands } from "./suite/commands";
import { twinCommands } from "./twin/commands";

/** Every feature's commands, in the order of `--help`. */
const FEATURES: DeclareCommands[] = [
  promptsCommands,
  suiteCommands,
  previewCommands,
  optimizeCommands,
  evaluateCommands,
  compareCommands,
  recordCommands,
  draftingCommands,
  robustnessCommands,
  auditCommands,
  twinCommands,
  alignCommands,
  evaluatorCommands,
  runsCommands,
  shareCommands,
  queueCommands,
  modelsCommands,
  cacheCommands,
];

/** The command line's commands and flags. Nothing runs until the program is given arguments to parse. */
export function createProgram(): Command {
  const burnish = new Command("burnish")
    .description("Optimize prompts where they live.")
    .version(version)
    .addOption(
      new Option("--log <format>", "how progress is written to standard error")
        .choices(["text", "json"])
        .env("BURNISH_LOG"),
    )
    .hook("preAction", (root) => logAsJson(root.opts().log === "json"))
    .configureHelp({ showGlobalOptions: true })
    .exitOverride();
  for (const declare of FEATURES) declare(burnish);
  return burnish;
}
