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

type Measure = Omit<Point, "seeds" | "score"> & { score: Pick<Point["score"], "mean"> };

/** Averages the measures that share a task, a side and a budget. */
function pooled(measures: readonly Measure[]): Point[] {
  const groups = groupBy(measures, ({ task, side, budget }) => JSON.stringify([task, side, budget]));
  return [...groups.values()]
    .flatMap((runs) => {
      const average = (pick: (run: Measure) => number): number => mean(runs.map(pick)) ?? 0;
      const scores = runs.map(({ score }) => score.mean);
      return runs.slice(0, 1).map(({ task, side, budget }) => ({
        task,
        side,
        budget,
        seeds: runs.length,
        score: { mean: average(({ score }) => score.mean), least: Math.min(...scores), most: Math.max(...scores) },
        calls: average(({ calls }) => calls),
        tokens: average(({ tokens }) => tokens),
        characters: average(({ characters }) => characters),
      }));
    })
    .sort((a, b) => a.task.localeCompare(b.task) || a.budget - b.budget || b.side.localeCompare(a.side));
}

export function pointsOf(results: readonly Result[]): Point[] {
  return pooled(
    results.map((run) => ({ ...run, score: { mean: run.heldOut }, tokens: run.inputTokens + run.outputTokens })),
  );
}

/** Each side's mean over the tasks. A seed counts only once it has run on every task, so that all means are of the same tasks. */
export function meansOf(results: readonly Result[]): Point[] {
  const tasks = new Set(results.map(({ task }) => task)).size;
  const asOneTask = results.map((result) => ({ ...result, task: `all ${tasks}` }));
  const sweeps = groupBy(asOneTask, ({ side, budget, seed }) => JSON.stringify([side, budget, seed]));
  return pooled([...sweeps.values()].filter((runs) => runs.length === tasks).flatMap(pointsOf));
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
