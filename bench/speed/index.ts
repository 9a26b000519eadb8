import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs, promisify } from "node:util";
import * as z from "zod";
import { repoRoot } from "../../scripts/vscode/paths";
import { suggest } from "../../src/base/problem";
import { bytes } from "../../src/base/text/wording";
import { inScratch, median, repeated, runBenchmark, spread } from "../measure";
import { installPeer, QUIET_PEER, SIDES, type Side, type Trial } from "./sides";

/** `eval` beside promptfoo and a bare `fetch` loop, on one mock. Each figure is a whole process, from start to exit. */

const SETTINGS = [
  { cases: 1, latencyMs: 0, width: 1 },
  { cases: 1000, latencyMs: 0, width: 64 },
  { cases: 10_000, latencyMs: 0, width: 64 },
  { cases: 100_000, latencyMs: 0, width: 64 },
  { cases: 10_000, latencyMs: 200, width: 64 },
  { cases: 10_000, latencyMs: 10_000, width: 10_000 },
];
/** A side is run again until it has had so many runs, or so much time. */
const ENOUGH = { runs: 3, seconds: 30 };
const countsSchema = z.object({ answered: z.number(), mostAtOnce: z.number() });
const execute = promisify(execFile);

interface Figures {
  seconds: number;
  peak: number;
  mostAtOnce: number;
  /** Set unless every case was answered and passed. */
  fault?: string;
}

function measure(node: string, side: Side, trial: Omit<Trial, "folder">): Promise<Figures> {
  return inScratch(async (folder) => {
    writeFileSync(path.join(folder, "prompt.txt"), "Sort the parcel: {{parcel}}");
    writeFileSync(path.join(folder, "cases.jsonl"), trial.rows.map((row) => JSON.stringify(row)).join("\n"));
    const args = side.prepare({ ...trial, folder });
    const env = {
      PATH: process.env.PATH,
      ...QUIET_PEER,
      NODE_OPTIONS: `--require "${path.join(__dirname, "peak.cjs")}"`,
    };
    const begun = performance.now();
    const { stdout } = await execute(node, args, { cwd: folder, env, maxBuffer: 2 ** 30 });
    const seconds = (performance.now() - begun) / 1000;

    const { answered, mostAtOnce } = countsSchema.parse(await (await fetch(trial.url)).json());
    const passed = side.passed(stdout);
    const whole = answered === trial.rows.length && passed === answered;
    const fault = whole ? undefined : `${answered} answered, ${Number.isNaN(passed) ? "no count of" : passed} passed`;
    const peaks = readFileSync(path.join(folder, "peaks.txt"), "utf8").trim().split("\n");
    return { seconds, peak: Math.max(...peaks.map(Number)), mostAtOnce, fault };
  });
}

async function startUp(node: string): Promise<string> {
  const time = async (...args: string[]): Promise<number> => {
    const begun = performance.now();
    await execute(node, args, { env: {} });
    return performance.now() - begun;
  };
  const help = await repeated(21, () => time(path.join(repoRoot, "dist", "cli.js"), "--help"));
  const empty = await repeated(21, () => time("-e", ""));
  const version = (await execute(node, ["--version"])).stdout.trim();
  return `burnish --help on Node ${version}: ${spread(help, 0)} ms. Node alone: ${spread(empty, 0)} ms.`;
}

runBenchmark(async () => {
  const options = { sides: { type: "string" }, rows: { type: "string" } } as const;
  const { sides = Object.keys(SIDES).join(), rows: only } = parseArgs({ options }).values;
  const node = await installPeer();
  for (const each of [process.execPath, node]) console.log(await startUp(each));
  console.log("\n| cases | latency, ms | concurrency | side | seconds | peak memory | most in flight |");
  for (const [at, { cases, latencyMs, width }] of SETTINGS.entries()) {
    if (only && !only.split(",").includes(String(at + 1))) continue;
    const mock = spawn(node, ["--import", "tsx", path.join(__dirname, "mock.ts"), String(latencyMs)], {
      cwd: repoRoot,
    });
    try {
      const url = String((await once(mock.stdout, "data"))[0]).trim();
      const rows = Array.from({ length: cases }, (_, id) => ({ parcel: `parcel-${id}`, expected: `bin-${id % 3}` }));
      for (const name of sides.split(",")) {
        const side = SIDES[name];
        if (!side) throw new Error(`There is no side "${name}". ${suggest(name, Object.keys(SIDES))}`);
        const runs: Figures[] = [];
        do runs.push(await measure(node, side, { url, width, rows }));
        while (runs.length < ENOUGH.runs && (runs[0]?.seconds ?? 0) < ENOUGH.seconds);
        const of = (key: Exclude<keyof Figures, "fault">): number[] => runs.map((run) => run[key]);
        const figures = [spread(of("seconds"), 2), bytes(median(of("peak"))), median(of("mostAtOnce"))];
        const faults = runs.flatMap(({ fault }) => (fault ? `FAULT: ${fault}` : []));
        if (faults.length > 0) process.exitCode = 1;
        console.log(`| ${[cases, latencyMs, width, name, ...figures, ...faults].join(" | ")} |`);
      }
    } finally {
      mock.kill();
    }
  }
});
