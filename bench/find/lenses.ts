import path from "node:path";
import type { WorkerApi } from "../../src/worker/api";
import { withWorker } from "../../src/worker/client";
import { SAMPLES } from "./samples";

/** How long the host waits for the built worker to list the prompts of a 5,000-line file, with its grammar loaded. */

const LINES = 5000;
const RUNS = 21;

/** One function in five asks a model. */
function generated([head, asking, ordinary]: [string, string, string]): string {
  let source = head;
  for (let number = 0; source.split("\n").length < LINES; number++) {
    source += `\n${(number % 5 === 0 ? asking : ordinary).replace(/N\b/g, String(number))}`;
  }
  return source;
}

/** `sourceFor` gives the text that is timed, after any step that is not. */
async function median(
  list: (source: string) => Promise<unknown>,
  sourceFor: (run: number) => Promise<string>,
): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < RUNS; run++) {
    const source = await sourceFor(run);
    const start = performance.now();
    await list(source);
    times.push(performance.now() - start);
  }
  return Math.round(times.sort((a, b) => a - b)[RUNS >> 1] ?? 0);
}

async function measure(api: WorkerApi, file: string, source: string): Promise<number[]> {
  const list = (text: string): Promise<unknown[]> =>
    api.prompts.list({ file, notebook: false, sheets: [{ uri: file, text }] }, undefined);
  return [
    (await list(source)).length,
    // An empty file in between leaves the parser no earlier tree to start from.
    await median(list, () => list("").then(() => source)),
    await median(list, async (run) => source.replace("team 250.", `team ${run}.`)),
  ];
}

export async function benchLenses(chosen: readonly string[]): Promise<void> {
  console.log("| file | prompts | opened, ms | after an edit, ms |\n| --- | --- | --- | --- |");
  for (const [extension, sample] of Object.entries(SAMPLES)) {
    if (chosen.length > 0 && !chosen.includes(extension)) continue;
    const script = path.resolve(__dirname, "..", "..", "dist", "engine", "worker.mjs");
    const cells = await withWorker(
      { script, defaults: () => ({ model: undefined, baseUrl: undefined, trusted: true }) },
      {},
      ({ api }) => measure(api, `app.${extension}`, generated(sample)),
    );
    console.log(`| .${[extension, ...cells].join(" | ")} |`);
  }
}
