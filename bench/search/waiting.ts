import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../src/base/problem";
import { NOISE_PROMPT, noiseReply, noiseRows } from "./noise";
import { counted } from "./proxy";
import { burnish, gepa, type Side } from "./sides";

/** Wall time against a mock endpoint whose scores are noise. Arguments pick sides by the start of their names. */

const LATENCY_MS = { task: 200, reflector: 2000 };
const BUDGET = 900;
/** Room for a diagnosis, so that the search has to find out for itself that this reflector is useless. */
const REFLECTOR_TOKENS = 8000;
const SEEDS = [0, 1, 2];
/** gepa never stops on a stall, so here Burnish may not either. */
const toTheEnd = burnish({ concurrency: 16, patience: BUDGET });

const SIDES: [name: string, side: Side, calls: number][] = [
  ["gepa, default", gepa(), BUDGET],
  ["gepa, `PxNSampling(2, 2)`", gepa(2), BUDGET],
  ["gepa, `PxNSampling(4, 4)`", gepa(4), BUDGET],
  ["Burnish", toTheEnd, BUDGET],
  ["Burnish", toTheEnd, BUDGET / 3],
];

async function main(): Promise<void> {
  const task = {
    name: "noise",
    prompt: NOISE_PROMPT,
    maxTokens: 8,
    train: noiseRows(50, 0),
    validation: noiseRows(50, 50),
  };
  console.log("| side | budget | seconds | calls | of them reflections |\n| --- | --- | --- | --- | --- |");
  for (const [name, side, calls] of SIDES.filter(([name]) => name.startsWith(process.argv[2] ?? ""))) {
    const tallies = [];
    for (const seed of SEEDS) {
      const { tally } = await counted(
        (chat) => sleep(LATENCY_MS[chat.role], noiseReply(chat, 0.5, seed)),
        (url) => side({ task, url, calls, seed, reflectorTokens: REFLECTOR_TOKENS }),
      );
      tallies.push(tally);
    }
    const [least, median, most] = tallies.sort((a, b) => a.seconds - b.seconds);
    const seconds = `${median?.seconds.toFixed(1)} (${least?.seconds.toFixed(1)}–${most?.seconds.toFixed(1)})`;
    console.log(`| ${name} | ${calls} | ${seconds} | ${median?.calls} | ${median?.reflections} |`);
  }
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
