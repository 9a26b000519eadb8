import path from "node:path";
import { Argument, Command, CommanderError, Option } from "commander";
import { version } from "../../package.json";
import { messageOf, Problem, Stopped } from "../base/problem";
import { PRESET_NAMES } from "../models/presets";
import { STRATEGY_NAMES } from "../optimizers/names";
import { EXPORT_FORMATS } from "../reports/formats";
import { VARIATION_KINDS } from "../synthesis/variations/kinds";
import { EXIT } from "./exit-codes";
import { amountFlag, another, budgetFlag, candidateId, listFlag, scoreFlag, urlFlag, wholeFlag } from "./flags";
import { logAsJson } from "./log";
import { harmless, tellError } from "./terminal";

// Each command loads its own code, so that a quick one does not wait for the engine.
const running = () => import("./run-commands");
const history = () => import("./history-commands");
const models = () => import("./model-commands");
const judges = () => import("./judge-commands");
const files = () => import("./file-commands");
const sharing = () => import("./share-commands");
const drafting = () => import("./draft-commands");

const SYNTHESIZER = "the model that drafts and paraphrases";
const BUDGET = "light, medium, heavy, a number of calls, or caps such as usd=1,minutes=10";
const NO_CACHE = "ask the model again, even where the cache has its reply";
const VARIATIONS = "also write each variation and its result, as .json, .csv or .txt";
const JUNIT = "also write the cases as JUnit XML";
const MARKDOWN = "also write a summary as Markdown";

function program(exit: (code: number) => void): Command {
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
  const command = (usage: string, description: string): Command =>
    burnish.command(usage).description(description).option("--json", "print one JSON value and nothing else");
  const withModel = (base: Command): Command =>
    base
      .option("--model <name>", 'a model\'s name, PROVIDER:NAME, a profile, or "local" for the embedded one')
      .option("--base-url <url>", "an OpenAI-compatible endpoint", urlFlag);
  const withRoles = (base: Command): Command =>
    withModel(base)
      .option("--reflector <name>", "the model that proposes changes")
      .option("--judge <name>", "the model that grades rubrics");
  const job = (usage: string, description: string): Command =>
    command(usage, description).option(
      "-y, --yes",
      "agree to the embedded model's download, and to a search that starts near the ceiling",
    );
  const fresh = (usage: string, description: string): Command =>
    withRoles(job(usage, description))
      .option("--budget <size>", BUDGET, budgetFlag)
      .option("--no-cache", NO_CACHE)
      .option("--replay <journal>", "take the replies from an earlier run's journal, and call no model");
  const APPLY = 'write the winner into its file if the verdict is "better"';
  const FAIL_UNDER = "exit with 1 if the score, from 0 to 1, is under this";
  const CANDIDATE = "another candidate than the winner; 0 is your own prompt";

  command("find <paths...>", "list the prompts in files, folders and globs").action(async (paths, flags) =>
    exit(await (await files()).find(paths, flags)),
  );
  command("set <place>", "write a text into a prompt's place, given as FILE or FILE#NAME")
    .requiredOption("--from <file>", "the file that holds the text")
    .action(async (place, flags) => exit(await (await files()).set(place, flags)));
  command("cases <file>", "show a data file as it was read")
    .option("--encoding <name>", "the file's encoding, where that cannot be told")
    .option("--sheet <name>", "a workbook's sheet")
    .action(async (file, flags) => exit(await (await files()).cases(file, flags)));
  withModel(command("init <file>", "write a suite beside a prompt"))
    .option("--budget <size>", BUDGET, budgetFlag)
    .option("--data <file>", "the cases (default: a new, empty table)")
    .option("--call <place>", "which call to measure, as FILE#FUNCTION, where several send the prompt")
    .action(async (file, flags) => exit(await (await import("./init")).init(file, flags)));
  withModel(command("preview <suite>", "show the exact request for a case, and call no model"))
    .option("--case <number>", "which case, counted from 1 (default: 1)", wholeFlag)
    .option("--budget <size>", BUDGET, budgetFlag)
    .action(async (suite, flags) => exit(await (await import("./preview")).preview(suite, flags)));
  fresh("optimize <suite>", "search for a better prompt, and test it on held-out cases")
    .option("--apply", APPLY)
    .option("--strategy <name>", `in place of the suite's: ${STRATEGY_NAMES.join(", ")}`)
    .option("--step", "ask before each change is scored")
    .option("--from <run>", "start with the best candidates of an earlier run")
    .action(async (suite, flags) => exit(await (await running()).start("optimize", suite, flags)));
  fresh("eval <suite>", "score the prompt as it stands, on all cases")
    .option("--fail-under <score>", FAIL_UNDER, scoreFlag)
    .option("--junit <file>", JUNIT)
    .option("--markdown <file>", MARKDOWN)
    .action(async (suite, flags) => exit(await (await running()).start("eval", suite, flags)));
  job("compare <suite>", "score several prompts on several models")
    .option(
      "--prompt <which>",
      '"working", a git revision, or run:RUN with perhaps #CANDIDATE; give it for each',
      another,
    )
    .option("--model <name>", "give it for each (default: the suite's)", another)
    .option("--budget <size>", BUDGET, budgetFlag)
    .option("--no-cache", NO_CACHE)
    .option("--markdown <file>", MARKDOWN)
    .action(async (suite, flags) => exit(await (await running()).compare(suite, flags)));
  withModel(job("generate <suite>", "draft cases for a prompt"))
    .requiredOption("--out <file>", "a new .csv, .tsv, .jsonl, .json or .yaml file")
    .option("--count <number>", "how many", wholeFlag, 60)
    .option("--intent <sentence>", 'what the prompt is for (default: the suite\'s "objective")')
    .option("--synthesizer <name>", SYNTHESIZER)
    .option("--teacher <name>", "a stronger model that writes the expected answers")
    .option("--budget <size>", BUDGET, budgetFlag)
    .option("--update", "also set the suite's data, and the rules and checks that it lacks")
    .option("--no-cache", NO_CACHE)
    .action(async (suite, flags) => exit(await (await drafting()).generateCases(suite, flags)));
  command("pick <file>", "pick a small, diverse set of cases from a large data file or a log")
    .requiredOption("--out <file>", "a new .csv, .tsv, .jsonl, .json or .yaml file")
    .option("--count <number>", "how many", wholeFlag, 60)
    .option("--input <column>", 'what tells cases apart (default: "input", or every column)')
    .option("--expected <column>", 'labels, each of which gets its share (default: "expected")')
    .option("--encoding <name>", "the file's encoding, where that cannot be told")
    .option("--sheet <name>", "a workbook's sheet")
    .action(async (file, flags) => exit(await (await drafting()).pick(file, flags)));
  fresh("vary <suite>", "test robustness: score the prompt on variations of its cases")
    .option("--kinds <names>", `between commas, of: ${VARIATION_KINDS.join(", ")}`, listFlag)
    .option("--fields <names>", "the columns and parts to vary, between commas", listFlag)
    .option("--per-case <number>", "the most variations of one case (default: 12)", wholeFlag)
    .option("--synthesizer <name>", SYNTHESIZER)
    .option("--out <file>", VARIATIONS)
    .action(async (suite, flags) => exit(await (await running()).start("vary", suite, flags)));
  withModel(job("audit <file>", "find faults in the prompts of FILE, FILE#NAME or a suite"))
    .option("--offline", "only the free checks, which call no model")
    .option("--judge <name>", "the model that reviews")
    .option("--no-cache", NO_CACHE)
    .action(async (file, flags) => exit(await (await import("./audit")).audit(file, flags)));
  job("twin <suite>", "search for a much shorter text that the embedded model answers alike")
    .option("--model <name>", '"local" or a GGUF file (default: the suite\'s if it is one, or else "local")')
    .option("--length <tokens>", "the most tokens (default: half of the prompt's)", wholeFlag)
    .option("--minutes <number>", "how long to search (default: 5)", amountFlag)
    .option("--steps <number>", "the most positions to visit (default: 500)", wholeFlag)
    .option("--samples <number>", "how many replies the search goes by (default: 8)", wholeFlag)
    .option("--fluency <weight>", "a penalty on unlikely text, such as 0.1", amountFlag)
    .option("--start <text>", "start from this text, and not from the best of a few shortenings")
    .option("--cold", "start from random tokens of the prompt")
    .action(async (suite, flags) => exit(await (await import("./twin")).twin(suite, flags)));
  withRoles(job("align <data>", "write a judge, and optimize it to agree with people's labels"))
    .requiredOption("--label <column>", "the labels")
    .requiredOption("--output <column>", "what was labelled")
    .requiredOption("--question <text>", "what the people answered, and what the labels mean")
    .option("--reference <column>", "a right answer to compare the output with")
    .option("--show <column>", "another column for the judge to see; give it for each", another)
    .option("--budget <size>", BUDGET, budgetFlag)
    .option("--apply", APPLY)
    .action(async (data, flags) => exit(await (await judges()).align(data, flags)));
  command("agreement <file> <first> <second>", "show how far two columns of labels agree").action(
    async (file, first, second, flags) => exit(await (await judges()).agreement(file, first, second, flags)),
  );
  withModel(
    job("write-evaluator <suite>", "have a model write the suite's evaluator from its objective, for you to read"),
  ).action(async (suite, flags) => exit(await (await judges()).writeEvaluator(suite, flags)));
  job("resume <run>", 'go on with a stopped run; "last" names the newest')
    .option("--budget <size>", "a higher cap for a run that its own stopped", budgetFlag)
    .option("--out <file>", VARIATIONS)
    .option("--apply", APPLY)
    .option("--fail-under <score>", FAIL_UNDER, scoreFlag)
    .option("--junit <file>", JUNIT)
    .option("--markdown <file>", MARKDOWN)
    .action(async (run, flags) => exit(await (await running()).resume(run, flags)));
  command("runs", "list past runs, newest first").action(async (flags) => exit(await (await history()).runs(flags)));
  command("candidates <run>", "list a run's candidates, with their size, cost and latency").action(async (run, flags) =>
    exit(await (await history()).candidates(run, flags)),
  );
  command("diff <run>", "show a run's winner against the original")
    .option("--candidate <number>", CANDIDATE, candidateId)
    .action(async (run, flags) => exit(await (await history()).diff(run, flags)));
  command("apply <run>", "write a run's winner into its files")
    .option("--candidate <number>", CANDIDATE, candidateId)
    .option("--force", "replace a prompt that was edited after the run")
    .action(async (run, flags) => exit(await (await history()).apply(run, flags)));
  command("report <run>", "write a run's report as one HTML file, or as Markdown for a pull request")
    .option("--against <run>", "compare it with this run, case by case")
    .option("--markdown", "print Markdown in place of writing HTML")
    .option("--out <file>", "a .html or .md file (default: burnish-RUN.html)")
    .action(async (run, flags) => exit(await (await sharing()).report(run, flags)));
  command("export <run>", "print a run's best prompt for use elsewhere")
    .addOption(new Option("--format <name>", "how to spell it").choices(Object.keys(EXPORT_FORMATS)).default("text"))
    .option("--candidate <number>", CANDIDATE, candidateId)
    .option("--out <file>", "write it to this file")
    .action(async (run, flags) => exit(await (await sharing()).exportRun(run, flags)));
  burnish
    .command("worker [suites...]")
    .description("take cases from a queue (default: of every suite in this folder that has one)")
    .option("--concurrency <number>", "how many calls, and how many cases, it takes at once", wholeFlag, 4)
    .option("-y, --yes", "agree to the embedded model's download")
    .action(async (suites, flags) => exit(await (await import("./worker")).worker(suites, flags)));
  command("models [provider]", `list the models of an endpoint: ${PRESET_NAMES.join(", ")}`)
    .option("--base-url <url>", "its address", urlFlag)
    .action(async (provider, flags) => exit(await (await models()).models(provider, flags)));
  withRoles(command("ping [suite]", "test the connection to each model, with one tiny call"))
    .option("-y, --yes", "agree to the embedded model's download")
    .action(async (suite, flags) => exit(await (await models()).ping(suite, flags)));
  command("cache", "show the size of the cache of replies, or clear it")
    .addArgument(new Argument("[action]").choices(["stats", "clear"]).default("stats"))
    .action(async (action, flags) => exit(await (await import("./cache-commands")).cache(action, flags)));
  return burnish;
}

/** Says what went wrong, and gives the exit code. Only a fault of Burnish's own gets a stack trace. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof Problem) {
    const { reason, location } = error;
    const near = location && path.relative("", location.file);
    const shown = new Problem(
      reason,
      location && near && !near.startsWith("..") ? { ...location, file: near } : location,
    );
    tellError(harmless(shown.message));
    return error instanceof Stopped ? EXIT.stopped : EXIT.badInput;
  }
  const system = error instanceof Error && "syscall" in error;
  tellError(harmless(system || !(error instanceof Error) ? messageOf(error) : (error.stack ?? error.message)));
  return EXIT.stopped;
}

// A reader such as `head` may leave early, which is no fault.
process.stdout.on("error", () => undefined);

program((code) => {
  process.exitCode = code;
})
  .parseAsync()
  .catch((error: unknown) => {
    process.exitCode = report(error);
  });
