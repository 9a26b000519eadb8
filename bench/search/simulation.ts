import { mean } from "../../src/base/lists";
import { messageOf } from "../../src/base/problem";
import { percent } from "../../src/base/text/wording";
import { counted } from "./proxy";
import { burnish, oneLook, type Side } from "./sides";
import { type SimulatedReflector, worldOf } from "./world";

/** A quick SIMULATION for daily work on the search. It says how the search spends its calls, and nothing of real models. */

const SEEDS = [0, 1, 2, 3, 4];
const CALLS = 300;
const REFLECTOR_TOKENS = 16_000;

const SCENARIOS: [name: string, isLong: boolean, reflector: SimulatedReflector][] = [
  ["perfect", false, { skill: 1 }],
  ["perfect, on failures alone", false, { skill: 1, needsFailures: true }],
  ["learns half", false, { skill: 0.5 }],
  ["useless", false, { skill: 0 }],
  ["perfect, 8,000-token prompt", true, { skill: 1 }],
];
const SIDES: [name: string, side: Side][] = [
  ["one look", oneLook],
  ["evolve", burnish({ strategy: "evolve" })],
  ["auto", burnish({})],
];

async function main(): Promise<void> {
  console.log("Simulated models, not real ones.\n");
  console.log(
    "| reflector | side | score | share of one look's gain | calls | input tokens |\n| --- | --- | --- | --- | --- | --- |",
  );
  for (const [scenario, isLong, reflector] of SCENARIOS.filter(([name]) => name.includes(process.argv[2] ?? ""))) {
    let gainOfOneLook: number | undefined;
    for (const [name, side] of SIDES) {
      const trials: { before: number; after: number; calls: number; inputTokens: number }[] = [];
      for (const seed of SEEDS) {
        const { task, upstream, scoreOf } = worldOf(seed, isLong, reflector);
        const { value, tally } = await counted(upstream, (url) =>
          side({ task, url, calls: CALLS, seed, reflectorTokens: REFLECTOR_TOKENS }),
        );
        trials.push({ before: scoreOf(task.prompt), after: scoreOf(value), ...tally });
      }
      const average = (key: keyof (typeof trials)[number]): number => mean(trials.map((trial) => trial[key])) ?? 0;
      const gain = average("after") - average("before");
      gainOfOneLook ??= gain;
      const cells = [
        `${average("before").toFixed(2)} → ${average("after").toFixed(2)}`,
        gainOfOneLook > 0 ? percent(gain / gainOfOneLook) : "–",
        ...[average("calls"), average("inputTokens")].map((figure) => Math.round(figure).toLocaleString("en-US")),
      ];
      console.log(`| ${[scenario, name, ...cells].join(" | ")} |`);
    }
  }
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
