import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import * as z from "zod";
import { startRedis } from "../scripts/redis";
import { inScratch, median, repeated, runBenchmark, spread } from "./measure";

/** How throughput grows with the number of workers, with a real Redis and an evaluator that only waits. */

const [CASES, PLACES, WAIT_SECONDS, REPEATS] = [320, 4, 0.5, 3];
const CLI = path.resolve(__dirname, "..", "dist", "cli.js");
const EVALUATOR = `cat > /dev/null; sleep ${WAIT_SECONDS}; echo '{"score": 1}'`;

/** By the clock, from the command's start to its end. */
async function casesASecond(cwd: string): Promise<number> {
  const begun = performance.now();
  const args = [CLI, "eval", "wait.burnish.yaml", "--no-cache", "--json"];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd });
  const seconds = (performance.now() - begun) / 1000;
  z.object({ score: z.literal(1), errors: z.literal(0), cases: z.array(z.unknown()).length(CASES) }).parse(
    JSON.parse(stdout),
  );
  return CASES / seconds;
}

runBenchmark(() =>
  inScratch(async (cwd) => {
    const redis = await startRedis();
    const files = {
      "text.txt": "Any text.",
      "wait.sh": EVALUATOR,
      "cases.csv": ["input", ...Array(CASES).keys()].join("\n"),
      "wait.burnish.yaml": JSON.stringify({
        ...{ prompt: "text.txt", data: "cases.csv", queue: redis.url, concurrency: 64 },
        evaluator: { command: "sh wait.sh" },
      }),
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(path.join(cwd, name), text);
    const workers = [];
    let alone: number | undefined;
    console.log("| workers | cases a second | against one worker | limit |\n| --- | --- | --- | --- |");
    try {
      while (workers.length < 4) {
        const worker = spawn(process.execPath, [CLI, "worker", "--concurrency", String(PLACES)], { cwd });
        workers.push(worker);
        await once(worker.stderr, "data");
        const rates = await repeated(REPEATS, () => casesASecond(cwd));
        alone ??= median(rates);
        const row = [
          workers.length,
          spread(rates, 1),
          `${(median(rates) / alone).toFixed(2)}×`,
          (workers.length * PLACES) / WAIT_SECONDS,
        ];
        console.log(`| ${row.join(" | ")} |`);
      }
    } finally {
      for (const worker of workers) worker.kill("SIGKILL");
      await redis.kill();
    }
  }),
);
