import { groupBy, mean } from "../../src/base/lists";
import type { Result } from "./results";

/** One side at one budget on one task, over its seeds. */
export interface Point {
  task: string;
  side: string;
  budget: number;
  seeds: number;
  score: { mean: number; least: number; most: number };
  calls: number;
  tokens: number;
  characters: number;
}

export function pointsOf(results: readonly Result[]): Point[] {
  const groups = groupBy(results, ({ task, side, budget }) => JSON.stringify([task, side, budget]));
  return [...groups.values()]
    .flatMap((runs) => {
      const average = (pick: (run: Result) => number): number => mean(runs.map(pick)) ?? 0;
      const scores = runs.map(({ heldOut }) => heldOut);
      return runs.slice(0, 1).map(({ task, side, budget }) => ({
        task,
        side,
        budget,
        seeds: runs.length,
        score: { mean: average(({ heldOut }) => heldOut), least: Math.min(...scores), most: Math.max(...scores) },
        calls: average(({ calls }) => calls),
        tokens: average(({ inputTokens, outputTokens }) => inputTokens + outputTokens),
        characters: average(({ characters }) => characters),
      }));
    })
    .sort((a, b) => a.task.localeCompare(b.task) || a.budget - b.budget || b.side.localeCompare(a.side));
}

/** Each side's mean over the tasks. A seed counts only once it has run on every task, so that all means are of the same tasks. */
export function meansOf(results: readonly Result[]): Point[] {
  const tasks = new Set(results.map(({ task }) => task)).size;
  const sweeps = groupBy(results, ({ side, budget, seed }) => JSON.stringify([side, budget, seed]));
  return pointsOf(
    [...sweeps.values()]
      .filter((runs) => runs.length === tasks)
      .flatMap((runs) => {
        const average = (key: "heldOut" | "calls" | "inputTokens" | "outputTokens" | "characters"): number =>
          mean(runs.map((run) => run[key])) ?? 0;
        return runs.slice(0, 1).map((run) => ({
          ...run,
          task: `all ${tasks}`,
          heldOut: average("heldOut"),
          calls: average("calls"),
          inputTokens: average("inputTokens"),
          outputTokens: average("outputTokens"),
          characters: average("characters"),
        }));
      }),
  );
}

export function tableOf(points: readonly Point[], digits: number): string {
  const whole = (value: number): string => Math.round(value).toLocaleString("en-US");
  const rows = points.map(({ task, side, budget, seeds, score, calls, tokens, characters }) => {
    const spread = seeds > 1 ? ` (${score.least.toFixed(digits)}–${score.most.toFixed(digits)})` : "";
    return [task, side, budget, seeds, score.mean.toFixed(digits) + spread, ...[calls, tokens, characters].map(whole)];
  });
  const head = ["task", "side", "budget", "seeds", "held-out score", "calls", "tokens", "winner's characters"];
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
