import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { tally } from "../../src/base/lists";
import { messageOf } from "../../src/base/problem";
import { forgetRuns, simulate, writeSuite } from "./simulate";
import { conversations, edited, independent, noisy, PROMPT, paraphrases, type World } from "./worlds";

/** How often verdicts are right, in simulated runs whose true gain is known. */

type Trial = (folder: string, seed: number) => Promise<string | undefined>;

const GAIN = { fixes: 0.1, breaks: 0.02 };

/** A search on the first cases. While it is unproven, the user adds cases up to each of `sizes`, and tests on all that are unseen. */
const searching =
  (worldOf: (seed: number) => World, [first, ...sizes]: number[] = []): Trial =>
  async (folder, seed) => {
    const world = worldOf(seed);
    writeSuite(folder, seed, world, first);
    let run = await simulate("optimize", folder, world);
    for (const cases of sizes) {
      if (run.view.ended?.verdict !== "unproven") break;
      writeSuite(folder, seed, world, cases);
      run = await simulate("retest", folder, world, { retest: { folder: run.folder, cases } });
    }
    return run.view.ended?.verdict;
  };

const checking =
  (fixes: number, breaks: number): Trial =>
  async (folder, seed) => {
    const world = edited(seed, 200, { fixes, breaks });
    writeSuite(folder, seed, world);
    writeFileSync(path.join(folder, "prompt.txt"), `${PROMPT} Be brief.`);
    const run = await simulate("check", folder, world, { overrides: { base: { commit: "HEAD", name: "HEAD" } } });
    return run.view.ended?.verdict;
  };

const TRIALS: Record<string, Trial> = {
  "no gain, independent cases": searching(independent),
  "no gain, conversations": searching(conversations),
  "no gain, paraphrases": searching(paraphrases),
  "no gain, noisy model": searching(noisy),
  "no gain, retested three times": searching((seed) => independent(seed, 360), [90, 150, 240, 360]),
  ...Object.fromEntries(
    [100, 300, 1000].map((cases) => [`gain, ${cases} cases`, searching((seed) => edited(seed, cases, GAIN))]),
  ),
  "gain, retested with 200 more cases": searching((seed) => edited(seed, 500, GAIN), [300, 500]),
  "check, harmless, 10% change": checking(0.05, 0.05),
  "check, harmless, 25% change": checking(0.125, 0.125),
  "check, loss, 14% change": checking(0.02, 0.12),
  "check, loss, 20% change": checking(0.05, 0.15),
  "check, loss, 30% change": checking(0.1, 0.2),
};

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: { runs: { type: "string", default: "400" }, only: { type: "string", default: "" } },
  });
  const folder = mkdtempSync(path.join(tmpdir(), "burnish-bench-"));
  const restorePrompt = (): void => writeFileSync(path.join(folder, "prompt.txt"), PROMPT);
  try {
    restorePrompt();
    for (const words of ["init -q", "add .", "-c user.name=bench -c user.email=bench@example.com commit -qm first"])
      execFileSync("git", words.split(" "), { cwd: folder });
    for (const [name, trial] of Object.entries(TRIALS).filter(([each]) => new RegExp(values.only).test(each))) {
      const verdicts: string[] = [];
      for (let seed = 0; seed < Number(values.runs); seed++) {
        verdicts.push(String(await trial(folder, seed)));
        forgetRuns(folder);
        restorePrompt();
      }
      console.log(`${name}: ${[...tally(verdicts.sort())].map(([verdict, runs]) => `${runs} ${verdict}`).join(", ")}`);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
