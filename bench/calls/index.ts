import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createWriteStream, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import * as z from "zod";
import { bytes } from "../../src/base/text/wording";
import { inScratch, runBenchmark } from "../measure";
import { proxyDelay } from "./proxy";
import { MEASURED_CLI, usageIn } from "./usage";

/** How long `burnish find --calls` takes to read calls and match them to prompts, and what the recording proxy adds. */

const PROMPTS = 200;
const SIZES = process.argv.includes("--small") ? [100_000] : [100_000, 1_000_000];

/** Each shares half of its lines with all the others, as the prompts of one application do. */
function promptOf(number: number, plan: string): string {
  const own = (line: number): string =>
    `Rule ${line} of desk ${number}: check the order's history before you promise anything.`;
  const shared = (line: number): string =>
    `House rule ${line}: be brief, be kind, and never reveal another customer's data.`;
  return [
    `You answer for a shop, to a customer on the ${plan} plan.`,
    ...[1, 2, 3, 4, 5].flatMap((line) => [shared(line), own(line)]),
  ].join("\n");
}

const FORMATS: Record<string, (request: object, response: object) => object> = {
  recording: (request, response) => ({ version: 1, api: "chat", request, response }),
  LangSmith: (inputs, outputs) => ({
    run_type: "llm",
    trace_id: "t",
    inputs,
    outputs,
    extra: { metadata: { thread_id: "c" } },
  }),
};

async function writeCalls(file: string, count: number, format: string): Promise<void> {
  const out = createWriteStream(file);
  for (let at = 0; at < count; at++) {
    const messages = [
      { role: "system", content: `${promptOf(at % PROMPTS, at % 3 ? "free" : "gold")}\nToday is day ${at % 365}.` },
      { role: "user", content: `Order ${at} reached the café late, and its box was damaged. Could you send another?` },
    ];
    const response = { choices: [{ message: { role: "assistant", content: "I am sorry. Another is on its way." } }] };
    const line = JSON.stringify(FORMATS[format]?.({ model: "gpt-4.1", messages }, response));
    if (!out.write(`${line}\n`)) await once(out, "drain");
  }
  await once(out.end(), "close");
}

runBenchmark(async () => {
  console.log("| format | calls | file | time | processor time | peak memory |\n|---|---|---|---|---|---|");
  await inScratch(async (folder) => {
    const [source, file] = [path.join(folder, "prompts.py"), path.join(folder, "calls.jsonl")];
    writeFileSync(
      source,
      Array.from({ length: PROMPTS }, (_, at) => `PROMPT_${at} = f"""${promptOf(at, "{plan}")}"""\n`).join(""),
    );
    for (const format of Object.keys(FORMATS))
      for (const count of SIZES) {
        await writeCalls(file, count, format);
        const started = performance.now();
        const words = [...MEASURED_CLI, "find", source, "--calls", file, "--json"];
        const printed = execFileSync(process.execPath, words, {
          encoding: "utf8",
          cwd: folder,
        });
        const seconds = (performance.now() - started) / 1000;
        const matched = z.array(z.object({ calls: z.number() })).parse(JSON.parse(printed));
        if (matched.length !== PROMPTS || matched.some(({ calls }) => calls !== count / PROMPTS))
          throw new Error("The calls were not all matched to their own prompts.");
        const usage = usageIn(folder);
        const cells = [
          format,
          count.toLocaleString("en-US"),
          bytes(statSync(file).size),
          `${seconds.toFixed(1)} s`,
          `${usage.seconds.toFixed(1)} s`,
          bytes(usage.bytes),
        ];
        console.log(`| ${cells.join(" | ")} |`);
      }
    console.log(`\n${await proxyDelay(folder)}`);
  });
});
