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
import { burnish, firstPrompt, gepa, oneLook, plainExamples, ROOT, type Side } from "./sides";
import { readTask, type Task } from "./tasks";

/** Held-out score against calls spent: Burnish beside gepa, one look and plain examples, on a real model. */

const list = z.string().transform((text) => text.split(","));
const numbers = list.pipe(z.array(z.coerce.number<string>().int()));
const optionsSchema = z.object({
  data: z.string(),
  baseUrl: z.string(),
  model: z.string(),
  reflectorUrl: z.string().optional(),
  reflector: z.string().optional(),
  tasks: list.optional(),
  sides: list.optional(),
  seeds: numbers.optional(),
  budgets: numbers.optional(),
  atOnce: z.coerce.number().int().positive(),
  tuning: z.boolean().default(false),
  again: z.boolean().default(false),
});

/** The defaults of the two benchmarks: with the task model as its own reflector, and with a strong reflector. */
const SET_UPS = {
  small: {
    tasks: ["banking", "larger-animal", "negation", "sports"],
    sides: ["first", "examples", "gepa", "burnish"],
    seeds: [0, 1, 2],
    budgets: [150, 450],
    ends: { train: 50, validation: 100, test: 200 },
    reflectorTokens: 400,
  },
  strong: {
    tasks: ["banking-desks", "banking-long", "larger-animal", "weather-slots"],
    sides: ["first", "one-look", "gepa", "burnish"],
    seeds: [0, 1],
    budgets: [150, 300],
    ends: { train: 100, validation: 150, test: 300 },
    reflectorTokens: 8000,
  },
};

const command = new Command("bench:quality")
  .requiredOption("--data <folder>", "holds TASK.jsonl files, with input and expected in each row")
  .requiredOption("--base-url <url>", "an OpenAI-compatible endpoint; its key, if any, is in BENCH_API_KEY")
  .requiredOption("--model <name>", "the task model, and by default the reflector")
  .option("--reflector <name>", "a strong reflector, which also changes the defaults below")
  .option("--reflector-url <url>", "its endpoint, if that is another; its key is in BENCH_REFLECTOR_KEY")
  .option("--tasks <names>", "which tasks")
  .option("--sides <names>", "first, examples, one-look, gepa, and burnish or burnish:STRATEGY")
  .option("--seeds <numbers>", "which seeds")
  .option("--budgets <calls>", "Burnish runs at each, and gepa at the largest")
  .option("--at-once <calls>", "how many calls the endpoint gets at once", "1")
  .option("--tuning", "hold out other rows than the test rows, and keep the results out of the repository")
  .option("--again", "also run the trials that have a result");

/** A side's trials on a task. One that does not search has a single one. */
function trialsOf(name: string, seeds: number[], budgets: number[]): { side: Side; budget: number; seed: number }[] {
  const each = (side: Side, calls: number[]): ReturnType<typeof trialsOf> =>
    seeds.flatMap((seed) => calls.map((budget) => ({ side, budget, seed })));
  if (name === "first") return [{ side: firstPrompt, budget: 0, seed: 0 }];
  if (name === "examples") return [{ side: plainExamples, budget: 0, seed: 0 }];
  if (name === "one-look") return each(oneLook, [0]);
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
  const setUp = options.reflector === undefined ? SET_UPS.small : SET_UPS.strong;
  const { model, reflector, tuning } = options;
  const { tasks = setUp.tasks, sides = setUp.sides, seeds = setUp.seeds, budgets = setUp.budgets } = options;
  const store = path.join(ROOT, ".cache", "quality");
  const resultsFile = path.join(tuning ? store : __dirname, "results.jsonl");
  const taskModel = realModel({ ...options, key: process.env.BENCH_API_KEY }, store);
  const reflectorEndpoint = options.reflectorUrl
    ? { baseUrl: options.reflectorUrl, key: process.env.BENCH_REFLECTOR_KEY }
    : { baseUrl: options.baseUrl, key: process.env.BENCH_API_KEY };
  const reflectorModel = reflector
    ? realModel({ ...reflectorEndpoint, model: reflector, atOnce: 4 }, store)
    : taskModel;
  const done = new Set(options.again ? [] : readResults(resultsFile).map(keyOf));

  const trials = tasks.flatMap((name) => {
    const task = readTask(options.data, name, setUp.ends, tuning);
    return sides.flatMap((label) => trialsOf(label, seeds, budgets).map((trial) => ({ ...trial, task, label })));
  });
  // Seed by seed, so that a benchmark that is cut short still compares every side on every task.
  for (const { task, label, side, budget, seed } of trials.sort((a, b) => a.seed - b.seed)) {
    const trial = { model, reflector, task: task.name, side: label, budget, seed };
    if (done.has(keyOf(trial))) continue;
    const { test, ...searched } = task;
    const byRole = { task: taskModel(seed), reflector: reflectorModel(seed) };
    const upstream: Upstream = (chat) => byRole[chat.role](chat);
    const { value, tally } = await counted(upstream, (url) =>
      side({ task: searched, url, calls: budget, seed, model, reflectorTokens: setUp.reflectorTokens }),
    );
    const { seconds, ...spent } = tally;
    const result = { ...trial, heldOut: await heldOutScore(value, task, upstream), ...spent, characters: value.length };
    saveResult(resultsFile, result);
    writeFileSync(
      path.join(
        store,
        `${[reflector ?? "small", task.name, label, budget, seed].join("-").replace(/[^\w.-]/g, "-")}.txt`,
      ),
      value,
    );
    console.error(JSON.stringify(result));
  }

  const results = readResults(resultsFile).filter((result) => result.model === model && result.reflector === reflector);
  const points = pointsOf(results);
  const compared = points.filter(({ side }) => !side.includes(":"));
  if (reflector) writeFileSync(path.join(tuning ? store : path.join(ROOT, "docs"), "quality.svg"), plotOf(compared));
  console.log(`${tableOf(meansOf(results), 3)}\n\n${tableOf(points, 2)}`);
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
