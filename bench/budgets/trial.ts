import { writeFileSync } from "node:fs";
import path from "node:path";
import { messageOf } from "../../src/base/problem";
import { OUT_OF_BUDGET } from "../../src/features/optimize/search/race";
import type { optimize } from "../../src/library";
import type { RunEvent } from "../../src/runs/events";
import { readEvents } from "../../src/runs/journal/read";
import { journalIn } from "../../src/runs/store";
import { inScratch } from "../measure";
import { counted } from "../search/proxy";
import { worldOf } from "../search/world";
import { type Bill, type MockModel, type Reasoning, reasoningModel } from "./mock";

/** One search under a cap in dollars. */
export interface Trial {
  optimize: typeof optimize;
  model: MockModel;
  reasoning: Reasoning;
  cases: number;
  /** The suite names its own splits, with a third of the cases in each. */
  ownSplits: boolean;
  capUsd: number;
  seed: number;
}

export interface TrialResult extends Bill {
  /** `searched`: a verdict, after at least one candidate was judged. `refused`: no verdict, and a cap was named. */
  outcome: "searched" | "refused" | "neither";
  verdict: string | null;
  namedUsd: number | undefined;
  /** The first estimate after a call, or else the one before the run. */
  estimateUsd: number | undefined;
}

const REFLECTOR = { skill: 0.7 };

export async function runTrial(trial: Trial): Promise<TrialResult> {
  const { model, cases, ownSplits, capUsd, seed } = trial;
  const world = worldOf(seed, false, REFLECTOR, cases);
  const { upstream, bill } = reasoningModel(model, trial.reasoning, world.upstream, seed);
  const rows = [...world.task.train, ...world.task.validation];

  const { value } = await counted(upstream, (url) =>
    inScratch(async (folder) => {
      const modelAs = (role: string): object => ({
        name: model.name,
        baseUrl: `${url}/${role}/v1`,
        price: model.isUnknown ? model.price : undefined,
      });
      const suite = path.join(folder, "desks.burnish.yaml");
      const fileOf = (name: string, some: readonly object[]): string => {
        writeFileSync(path.join(folder, name), some.map((row) => `${JSON.stringify(row)}\n`).join(""));
        return name;
      };
      const third = (which: number): string =>
        fileOf(
          `${which}.jsonl`,
          rows.filter((_, at) => at % 3 === which),
        );
      const data = ownSplits ? { train: third(0), validation: third(1), test: third(2) } : fileOf("all.jsonl", rows);
      const models = { model: modelAs("task"), reflector: modelAs("reflector") };
      writeFileSync(path.join(folder, "desks.md"), world.task.prompt);
      writeFileSync(suite, JSON.stringify({ prompt: "desks.md", data, ...models, budget: { usd: capUsd }, seed }));
      return trial.optimize(suite, { cache: false }).then(
        async (run) => resultOf(run.verdict, run.cause ?? "", await readEvents(journalIn(run.folder))),
        (refusal: unknown) => resultOf(null, messageOf(refusal), []),
      );
    }),
  );
  return { ...value, ...bill };
}

function resultOf(verdict: string | null, said: string, events: readonly RunEvent[]): Omit<TrialResult, keyof Bill> {
  const judged = events.some((each) => each.type === "rated" && each.candidate !== 0 && each.dropped !== OUT_OF_BUDGET);
  const named = verdict === null ? /would do is (?:about )?\$(\d+(?:\.\d+)?)/.exec(said)?.[1] : undefined;
  const [first, revised] = events.flatMap((each) => ("plan" in each ? (each.plan.estimate.usd ?? []) : []));
  return {
    outcome: verdict !== null && judged ? "searched" : named ? "refused" : "neither",
    verdict,
    namedUsd: named === undefined ? undefined : Number(named),
    estimateUsd: revised ?? first,
  };
}
