import { readFileSync } from "node:fs";
import path from "node:path";
import * as z from "zod";
import { Problem, suggest } from "../../src/base/problem";
import type { SplitName } from "../../src/cases/case";
import bankingLong from "./prompts/banking-long.md";

const rowSchema = z.object({ input: z.string(), expected: z.json() });
export type Row = z.infer<typeof rowSchema>;

export interface Task extends Record<SplitName, Row[]> {
  name: string;
  /** Every side starts from it. It is the system message, and a row's input is the user's. */
  prompt: string;
  maxTokens: number;
}

interface TaskDefinition {
  /** The data file's name, if that is not the task's. */
  file?: string;
  prompt(train: readonly Row[]): string;
  maxTokens: number;
}

const labelsIn = (train: readonly Row[]): string =>
  [...new Set(train.map(({ expected }) => expected))].sort().join(", ");

/** Each first prompt is what a user would write in a minute, except `banking-long`, which is already mostly right. */
const TASKS: Record<string, TaskDefinition> = {
  banking: { prompt: (train) => `Classify the customer's message as one of: ${labelsIn(train)}`, maxTokens: 12 },
  "banking-desks": {
    prompt: (train) =>
      `Send the customer's message to one of these desks: ${labelsIn(train)}. Reply with the desk alone.`,
    maxTokens: 12,
  },
  "banking-long": { file: "banking", prompt: () => bankingLong, maxTokens: 12 },
  "larger-animal": { prompt: () => "Which animal is larger?", maxTokens: 12 },
  negation: { prompt: () => "Negate the sentence.", maxTokens: 48 },
  sports: { prompt: () => "Answer the question about sports.", maxTokens: 8 },
  "weather-slots": { prompt: () => "Extract the slots of the weather request as JSON.", maxTokens: 64 },
  gsm8k: { prompt: () => "Solve the problem. Give the number alone.", maxTokens: 12 },
};

/** The row at which each split ends. */
export type SplitEnds = Record<SplitName, number>;

/** With `tuning`, the rows after the test rows stand in for those, so that work on the search never sees them. */
export function readTask(folder: string, name: string, ends: SplitEnds, tuning: boolean): Task {
  const task = TASKS[name];
  if (!task) throw new Problem(`There is no task "${name}". ${suggest(name, Object.keys(TASKS))}`);
  const rows = readFileSync(path.join(folder, `${task.file ?? name}.jsonl`), "utf8")
    .trim()
    .split("\n")
    .map((line) => rowSchema.parse(JSON.parse(line)));
  const train = rows.slice(0, ends.train);
  const test = tuning ? rows.slice(ends.test, ends.test + 100) : rows.slice(ends.validation, ends.test);
  if (test.length === 0) throw new Problem(`"${name}" has no rows left to hold out. Leave it out of --tasks.`);
  const validation = rows.slice(ends.train, ends.validation);
  return { name, prompt: task.prompt(train), maxTokens: task.maxTokens, train, validation, test };
}
