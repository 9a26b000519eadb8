import { readFileSync } from "node:fs";
import path from "node:path";
import * as z from "zod";
import { Problem, suggest } from "../../src/base/problem";
import type { SplitName } from "../../src/cases/case";

const rowSchema = z.object({ input: z.string(), expected: z.json() });
export type Row = z.infer<typeof rowSchema>;

export interface Task extends Record<SplitName, Row[]> {
  name: string;
  /** Every side starts from it. It is the system message, and a row's input is the user's. */
  prompt: string;
  maxTokens: number;
}

/** What a user would write in a minute, by the name of the task's file. */
const FIRST_PROMPTS: Record<string, { prompt(train: readonly Row[]): string; maxTokens: number }> = {
  banking: {
    prompt: (train) =>
      `Classify the customer's message as one of: ${[...new Set(train.map(({ expected }) => expected))].sort().join(", ")}`,
    maxTokens: 12,
  },
  "larger-animal": { prompt: () => "Which animal is larger?", maxTokens: 12 },
  negation: { prompt: () => "Negate the sentence.", maxTokens: 48 },
  sports: { prompt: () => "Answer the question about sports.", maxTokens: 8 },
  "weather-slots": { prompt: () => "Extract the slots of the weather request as JSON.", maxTokens: 64 },
  gsm8k: { prompt: () => "Solve the problem. Give the number alone.", maxTokens: 12 },
};

/** With `tuning`, the rows from 201 on stand in for the test rows, so that work on the search never sees those. */
export function readTask(folder: string, name: string, tuning: boolean): Task {
  const first = FIRST_PROMPTS[name];
  if (!first) throw new Problem(`There is no task "${name}". ${suggest(name, Object.keys(FIRST_PROMPTS))}`);
  const rows = readFileSync(path.join(folder, `${name}.jsonl`), "utf8")
    .trim()
    .split("\n")
    .map((line) => rowSchema.parse(JSON.parse(line)));
  const train = rows.slice(0, 50);
  const test = tuning ? rows.slice(200, 300) : rows.slice(100, 200);
  return {
    name,
    prompt: first.prompt(train),
    maxTokens: first.maxTokens,
    train,
    validation: rows.slice(50, 100),
    test,
  };
}
