import { writeFileSync } from "node:fs";
import path from "node:path";
import { Command } from "commander";
import * as z from "zod";
import { mean } from "../../src/base/lists";
import { messageOf } from "../../src/base/problem";
import { grade } from "./grade";
import { plotOf } from "./plot";
import { counted, type Upstream } from "./proxy";
import { realModel } from "./real-model";
import { meansOf, pointsOf, tableOf } from "./report";
import { keyOf, readResults, saveResult } from "./results";
import { burnish, firstPrompt, gepa, plainExamples, ROOT, type Side } from "./sides";
import { readTask, type Task } from "./tasks";

/** Held-out score against calls spent: Burnish beside gepa and plain examples, on a real model. */

const list = z.string().transform((text) => text.split(","));
const numbers = list.pipe(z.array(z.coerce.number<string>().int()));
const optionsSchema = z.object({
  data: z.string(),
  baseUrl: z.string(),
  model: z.string(),
  tasks: list,
  sides: list,
  seeds: numbers,
  budgets: numbers,
  atOnce: z.coerce.number().int().positive(),
  tuning: z.boolean().default(false),
  again: z.boolean().default(false),
});
type Options = z.infer<typeof optionsSchema>;

const command = new Command("bench:quality")
  .requiredOption("--data <folder>", "holds TASK.jsonl files, with input and expected in each row")
  .requiredOption("--base-url <url>", "an OpenAI-compatible endpoint; its key, if any, is in BENCH_API_KEY")
  .requiredOption("--model <name>", "both the task model and the reflector")
  .option("--tasks <names>", "which tasks", "banking,larger-animal,negation,sports")
  .option("--sides <names>", "first, examples, gepa, and burnish or burnish:STRATEGY", "first,examples,gepa,burnish")
  .option("--seeds <numbers>", "which seeds", "0,1,2")
  .option("--budgets <calls>", "Burnish runs at each, and gepa at the largest", "150,450")
  .option("--at-once <calls>", "how many calls the endpoint gets at once", "1")
  .option("--tuning", "hold out other rows than the test rows, and keep the results out of the repository")
  .option("--again", "also run the trials that have a result");

/** A side's trials on a task. One that does not search has a single one. */
function trialsOf(name: string, { seeds, budgets }: Options): { side: Side; budget: number; seed: number }[] {
  const each = (side: Side, calls: number[]): ReturnType<typeof trialsOf> =>
    seeds.flatMap((seed) => calls.map((budget) => ({ side, budget, seed })));
  if (name === "first") return [{ side: firstPrompt, budget: 0, seed: 0 }];
  if (name === "examples") return [{ side: plainExamples, budget: 0, seed: 0 }];
  if (name === "gepa") return each(gepa(), [Math.max(...budgets)]);
  const [tool, strategy = "auto"] = name.split(":");
  if (tool !== "burnish") throw new Error(`There is no side "${name}". See --help.`);
  return each(burnish({ strategy }), budgets);
}

async function heldOutScore(winner: string, { test, maxTokens }: Task, upstream: Upstream): Promise<number> {
  const scores = test.map(async (row) => {
    const messages = [
      { role: "system", content: winner },
      { role: "user", content: row.input },
    ];
    return (await grade(row, (await upstream({ role: "task", messages, temperature: 0, maxTokens })).text)).score;
  });
  return mean(await Promise.all(scores)) ?? 0;
}

async function main(): Promise<void> {
  const options = optionsSchema.parse(command.parse().opts());
  const { model, tuning } = options;
  const store = path.join(ROOT, ".cache", "quality");
  const resultsFile = path.join(tuning ? store : __dirname, "results.jsonl");
  const modelFor = realModel(options, store);
  const done = new Set(options.again ? [] : readResults(resultsFile).map(keyOf));

  const trials = options.tasks.flatMap((name) => {
    const task = readTask(options.data, name, tuning);
    return options.sides.flatMap((label) => trialsOf(label, options).map((trial) => ({ ...trial, task, label })));
  });
  // Seed by seed, so that a benchmark that is cut short still compares every side on every task.
  for (const { task, label, side, budget, seed } of trials.sort((a, b) => a.seed - b.seed)) {
    const trial = { model, task: task.name, side: label, budget, seed };
    if (done.has(keyOf(trial))) continue;
    const { test, ...searched } = task;
    const upstream = modelFor(seed);
    const { value, tally } = await counted(upstream, (url) => side({ task: searched, url, calls: budget, seed }));
    const { seconds, ...spent } = tally;
    const result = { ...trial, heldOut: await heldOutScore(value, task, upstream), ...spent, characters: value.length };
    saveResult(resultsFile, result);
    writeFileSync(path.join(store, `${[task.name, label, budget, seed].join("-").replace(":", "-")}.txt`), value);
    console.error(JSON.stringify(result));
  }

  const results = readResults(resultsFile).filter((result) => result.model === model);
  const points = pointsOf(results);
  const compared = points.filter(({ side }) => !side.includes(":"));
  writeFileSync(path.join(tuning ? store : path.join(ROOT, "docs"), "quality.svg"), plotOf(compared));
  console.log(`${tableOf(meansOf(results), 3)}\n\n${tableOf(points, 2)}`);
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
