import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import * as z from "zod";

const resultSchema = z.object({
  model: z.string(),
  /** Left out where the task model is the reflector too. */
  reflector: z.string().optional(),
  task: z.string(),
  side: z.string(),
  /** 0 for a side that does not search. */
  budget: z.number(),
  seed: z.number(),
  heldOut: z.number(),
  calls: z.number(),
  reflections: z.number(),
  inputTokens: z.number(),
  outputTokens: z.number(),
  characters: z.number(),
});
export type Result = z.infer<typeof resultSchema>;
export type Trial = Pick<Result, "model" | "reflector" | "task" | "side" | "budget" | "seed">;

export function keyOf({ model, reflector, task, side, budget, seed }: Trial): string {
  return JSON.stringify([model, reflector, task, side, budget, seed]);
}

export function readResults(file: string): Result[] {
  const lines = existsSync(file) ? readFileSync(file, "utf8").split("\n") : [];
  return lines.filter((line) => line !== "").map((line) => resultSchema.parse(JSON.parse(line)));
}

/** It takes the place of an earlier result of the same trial. */
export function saveResult(file: string, result: Result): void {
  const all = [...readResults(file).filter((each) => keyOf(each) !== keyOf(result)), result];
  const lines = all.sort((a, b) => keyOf(a).localeCompare(keyOf(b))).map((each) => `${JSON.stringify(each)}\n`);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, lines.join(""));
}
