import { PRESET_NAMES } from "../../providers/endpoint/presets";
import { command, type DeclareCommands, exitWith, OPTIONS, withRoles } from "../declare";
import { urlFlag } from "../flags";

export const modelsCommands: DeclareCommands = (burnish) => {
  command(burnish, "models [provider]", `list the models of an endpoint: ${PRESET_NAMES.join(", ")}`)
    .option("--base-url <url>", "its address", urlFlag)
    .action(async (provider, flags) => exitWith(await (await import("./models")).models(provider, flags)));
  withRoles(command(burnish, "ping [suite]", "test the connection to each model, with one tiny call"))
    .option(...OPTIONS.yesToDownload)
    .action(async (suite, flags) => exitWith(await (await import("./models")).ping(suite, flags)));
};
