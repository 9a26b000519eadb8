import { splitCases } from "../src/cases/split";
import { casesOf, readData } from "../src/suite/cases/data";
import { parseSuite } from "../src/suite/schema/parse";

/** Loads and splits one data file as a run does, and prints what that took. `cases.ts` starts it. */
async function main(file: string): Promise<void> {
  const suite = parseSuite(JSON.stringify({ prompt: "prompt.md", data: file }), `${file}.burnish.yaml`);
  const started = performance.now();
  const cases = casesOf(await readData(suite), ["input"]);
  const loaded = performance.now();
  splitCases(cases, 0);
  const split = performance.now() - loaded;
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const cpu = (userCPUTime + systemCPUTime) / 1000;
  console.log(JSON.stringify({ load: loaded - started, split, cpu, memory: maxRSS * 1024 }));
}

void main(process.argv[2] ?? "");
