import { Option } from "commander";
import { EXPORT_FORMATS } from "../../integrations/exporters/formats";
import { command, type DeclareCommands, exitWith, OPTIONS } from "../declare";

export const shareCommands: DeclareCommands = (burnish) => {
  command(burnish, "report <run>", "write a run's report as one HTML file, or as Markdown for a pull request")
    .option("--against <run>", "compare it with this run, case by case")
    .option("--markdown", "print Markdown in place of writing HTML")
    .option("--out <file>", "a .html or .md file (default: burnish-RUN.html)")
    .action(async (run, flags) => exitWith(await (await import("./share")).report(run, flags)));
  command(burnish, "export <run>", "print a run's best prompt for use elsewhere")
    .addOption(new Option("--format <name>", "the format").choices(Object.keys(EXPORT_FORMATS)).default("text"))
    .option(...OPTIONS.candidate)
    .option("--out <file>", "write it to this file")
    .action(async (run, flags) => exitWith(await (await import("./share")).exportRun(run, flags)));
};
