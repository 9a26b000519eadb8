import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import * as z from "zod";
import { groupBy } from "../../src/base/lists";
import { messageOf } from "../../src/base/problem";
import { startRun } from "../../src/runner/start";
import { NOISE_PROMPT, noiseReply, noiseRows } from "./noise";
import { completionOf } from "./proxy";

/** How often a whole run says `better` where no candidate is. */

const RUNS = 400;
const CASES = [30, 90, 300];
const RIGHT = [0.2, 0.5, 0.8];
const bodySchema = z.object({
  model: z.string(),
  messages: z.array(z.object({ role: z.string(), content: z.string() })),
});

async function verdictOf(folder: string, seed: number, cases: number, right: number): Promise<string> {
  const suite = path.join(folder, "noise.burnish.yaml");
  const settings = { prompt: "prompt.txt", data: noiseRows(cases, 0), model: "task", reflector: "reflector", seed };
  writeFileSync(suite, JSON.stringify(settings));
  const run = await startRun(
    "optimize",
    suite,
    { cache: false },
    {
      platform: {
        // No request leaves this process.
        async fetch(_, request) {
          const { model, messages } = bodySchema.parse(JSON.parse(String(request?.body)));
          return Response.json(
            completionOf(noiseReply({ role: model === "task" ? "task" : "reflector", messages }, right, seed)),
          );
        },
        env: {},
        defaults: { model: undefined, baseUrl: "http://127.0.0.1/v1", trusted: true },
        signal: new AbortController().signal,
      },
      interaction: {},
    },
  );
  rmSync(path.join(folder, ".burnish"), { recursive: true });
  return run?.view.ended?.verdict ?? `no verdict (${run?.view.ended?.cause?.message})`;
}

async function main(): Promise<void> {
  const folder = mkdtempSync(path.join(tmpdir(), "burnish-bench-"));
  const verdicts: string[] = [];
  try {
    writeFileSync(path.join(folder, "prompt.txt"), NOISE_PROMPT);
    for (let seed = 0; seed < RUNS; seed++) {
      const [cases = 0, right = 0] = [
        CASES[seed % CASES.length],
        RIGHT[Math.floor(seed / CASES.length) % RIGHT.length],
      ];
      verdicts.push(await verdictOf(folder, seed, cases, right));
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  for (const [verdict, runs] of groupBy(verdicts, (each) => each)) console.log(`${verdict}: ${runs.length} of ${RUNS}`);
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
