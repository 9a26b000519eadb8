import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { networkInterfaces } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { tally } from "../../src/base/lists";
import { runBenchmark } from "../measure";
import { compare, VERDICTS } from "./compare";
import { type Example, examplesIn } from "./examples";
import { isAsWritten, type Outcome, runBurnish, runPromptfoo } from "./sides";

/** Runs promptfoo's own examples in promptfoo and in Burnish, on one mock, and counts how many agree. */

const USAGE = `Usage: npm run bench:promptfoo -- EXAMPLES PROMPTFOO [--keep FOLDER] [--only PATTERN] [--variants] [--list] [--cli FILE]
EXAMPLES is the examples' folder, and PROMPTFOO is promptfoo's script, node_modules/.bin/promptfoo.
The examples hold code, so run this with no network: unshare -rn sh -c 'ip link set lo up && npm run …'`;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    /** Keeps both tools' results. promptfoo is not run again on an example that has some. */
    keep: { type: "string" },
    only: { type: "string", default: "" },
    variants: { type: "boolean", default: false },
    /** Only says which examples count. */
    list: { type: "boolean", default: false },
    cli: { type: "string", default: path.resolve(__dirname, "..", "..", "dist", "cli.js") },
  },
});

async function kept(example: Example, tool: "promptfoo" | "burnish", run: () => Promise<Outcome>): Promise<Outcome> {
  if (flags.keep === undefined) return run();
  const file = path.join(flags.keep, `${example.name.replaceAll("/", "+")}.${tool}.json`);
  if (tool === "promptfoo" && existsSync(file)) return JSON.parse(readFileSync(file, "utf8"));
  const outcome = await run();
  mkdirSync(flags.keep, { recursive: true });
  writeFileSync(file, JSON.stringify(outcome));
  return outcome;
}

/** The verdict on an example, or why it does not count. */
async function verdictOn(example: Example, promptfoo: string): Promise<string> {
  if (example.excluded) return `left out: ${example.excluded}`;
  if (flags.list) return "eligible";
  const theirs = await kept(example, "promptfoo", () => runPromptfoo(example, promptfoo));
  if (theirs.refusal !== undefined) return "left out: promptfoo cannot run it offline";
  const ours = await kept(example, "burnish", () => runBurnish(example, path.resolve(flags.cli)));
  const { verdict, reasons } = compare(ours, theirs, isAsWritten(example));
  return [verdict, ...reasons].join("\n    ");
}

runBenchmark(async () => {
  const [folder, promptfoo] = positionals.map((each) => path.resolve(each));
  const isOnline = Object.values(networkInterfaces()).some((addresses) => addresses?.some(({ internal }) => !internal));
  if (!folder || !promptfoo || (isOnline && !flags.list)) throw new Error(USAGE);
  const verdicts: string[] = [];
  for (const example of examplesIn(folder, flags.variants).filter(({ name }) => new RegExp(flags.only).test(name))) {
    const verdict = await verdictOn(example, promptfoo);
    if (!example.excluded) console.log(`${example.name}: ${verdict}`);
    verdicts.push(verdict.split("\n")[0] ?? "");
  }
  const counts = tally(verdicts);
  const eligible = verdicts.filter((verdict) => !verdict.startsWith("left out")).length;
  console.table({
    ...Object.fromEntries([...counts].filter(([verdict]) => verdict.startsWith("left out"))),
    eligible,
    ...(!flags.list && {
      run: eligible - (counts.get("refused") ?? 0),
      ...Object.fromEntries(VERDICTS.map((verdict) => [verdict, counts.get(verdict) ?? 0])),
    }),
  });
});
