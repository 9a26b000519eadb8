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

export function tableOf(points: readonly Point[]): string {
  const whole = (value: number): string => Math.round(value).toLocaleString("en-US");
  const rows = points.map(({ task, side, seeds, score, calls, tokens, characters }) => {
    const spread = seeds > 1 ? ` (${score.least.toFixed(2)}–${score.most.toFixed(2)})` : "";
    return [task, side, seeds, score.mean.toFixed(2) + spread, whole(calls), whole(tokens), whole(characters)];
  });
  const head = ["task", "side", "seeds", "held-out score", "calls", "tokens", "winner's characters"];
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
