import { execFileSync } from "node:child_process";
import { appendFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { inScratch, median, runBenchmark } from "./measure";

/** How long `burnish check` takes on a pull request that changes no prompt. */

const CLI = path.resolve(__dirname, "..", "dist", "cli.js");
const TRIES = 5;
const CASES = Array.from(
  { length: 200 },
  (_, at) => `${JSON.stringify({ input: `ticket ${at}`, expected: at % 2 })}\n`,
);
const APP = `from openai import OpenAI
SYSTEM = "Say whether the ticket is urgent. Answer 1 or 0."
def route(input):
    messages = [{"role": "system", "content": SYSTEM}, {"role": "user", "content": input}]
    return OpenAI().chat.completions.create(model="mock", messages=messages)
`;

function secondsFor(suites: number, keys: string): Promise<string> {
  return inScratch(async (cwd) => {
    const files = {
      "app.py": APP,
      "prompt.md": "Is the ticket urgent?",
      "other.py": "",
      "cases.jsonl": CASES.join(""),
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(path.join(cwd, name), text);
    for (let at = 0; at < suites; at++)
      writeFileSync(path.join(cwd, `${at}.burnish.yaml`), `${keys}\ndata: cases.jsonl\n`);
    for (const words of ["init -q", "add .", "-c user.name=bench -c user.email=bench@example.com commit -qm first"])
      execFileSync("git", words.split(" "), { cwd });
    appendFileSync(path.join(cwd, "other.py"), "LIMIT = 3\n");
    const times = Array.from({ length: TRIES }, () => {
      const begun = performance.now();
      const found = String(execFileSync(process.execPath, [CLI, "check", "--base", "HEAD", "--json"], { cwd }));
      if (found.trim() !== "[]") throw new Error(`A suite was found changed: ${found}`);
      return (performance.now() - begun) / 1000;
    });
    return `${median(times).toFixed(2)} s`;
  });
}

runBenchmark(async () => {
  for (const suites of [1, 10]) {
    console.log(`${suites} with a prompt file: ${await secondsFor(suites, "prompt: prompt.md")}`);
    console.log(`${suites} with a call: ${await secondsFor(suites, "prompt: app.py#SYSTEM\ncall: app.py#route")}`);
  }
});
