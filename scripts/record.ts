import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import path from "node:path";
import { journalIn, runFolder, storeFor } from "../src/runs/store";

/** `npm run record`: runs the example on the model in BURNISH_MODEL, and keeps its journal for `npm start` to play back. */

const root = path.resolve(__dirname, "..");
const suite = path.join(root, "examples", "triage", "app.burnish.yaml");

async function main(): Promise<void> {
  const output = execFileSync(process.execPath, [path.join(root, "dist", "cli.js"), "optimize", suite, "--json"], {
    encoding: "utf8",
    stdio: ["inherit", "pipe", "inherit"],
  });
  const journal = journalIn(runFolder(storeFor(suite), JSON.parse(output).run));
  copyFileSync(journal, path.join(path.dirname(suite), "recording.jsonl"));
}

main().catch((error: unknown) => {
  console.error(String(error));
  process.exitCode = 1;
});
