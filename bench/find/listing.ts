import { spawnSync } from "node:child_process";
import path from "node:path";
import * as z from "zod";
import { inScratch, repeated, spread } from "../measure";
import { generateRepository } from "./repository";

/** How long the built command takes to list a whole repository, and how much memory. */

const FILES = 20_000;
const RUNS = 3;

const usageSchema = z.object({ userCPUTime: z.number(), systemCPUTime: z.number(), maxRSS: z.number() });
const listedSchema = z.array(z.object({ file: z.string() }));

export function benchListing(): Promise<void> {
  return inScratch(async (root) => {
    const { bytes, withPrompts } = generateRepository(root, FILES);
    const runs = await repeated(RUNS, async () => measure(root, withPrompts));
    const column = (key: keyof Usage, digits: number): string =>
      spread(
        runs.map((run) => run[key]),
        digits,
      );
    const cells = [
      FILES,
      Math.round(bytes / 1e6),
      withPrompts.length,
      column("wall", 1),
      column("cpu", 1),
      column("peak", 0),
    ];
    console.log("| files | MB | with prompts | wall, s | CPU, s | peak, MB |\n| --- | --- | --- | --- | --- | --- |");
    console.log(`| ${cells.join(" | ")} |`);
  });
}

interface Usage {
  wall: number;
  cpu: number;
  peak: number;
}

function measure(root: string, expected: readonly string[]): Usage {
  const cli = path.resolve(__dirname, "..", "..", "dist", "cli.js");
  const start = performance.now();
  const { status, stdout, stderr, output } = spawnSync(
    process.execPath,
    ["--require", path.join(__dirname, "usage.cjs"), cli, "find", ".", "--json"],
    { cwd: root, encoding: "utf8", stdio: ["ignore", "pipe", "pipe", "pipe"], maxBuffer: 1e8 },
  );
  const wall = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  const listed = new Set(listedSchema.parse(JSON.parse(stdout)).map(({ file }) => file));
  if (listed.size !== expected.length || !expected.every((file) => listed.has(file)))
    throw new Error(`${listed.size} files were listed, which are not the ${expected.length} that have prompts.`);
  const { userCPUTime, systemCPUTime, maxRSS } = usageSchema.parse(JSON.parse(output[3] ?? ""));
  return { wall, cpu: (userCPUTime + systemCPUTime) / 1e6, peak: (maxRSS * 1024) / 1e6 };
}
