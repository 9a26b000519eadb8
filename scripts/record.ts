import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { readEvents } from "../src/runs/read-journal";
import { journalIn, runFolder, storeFor } from "../src/runs/store";

/** `npm run record`: runs the example on the model in BURNISH_MODEL, and keeps its replies for `npm start` to replay. */

const root = path.resolve(__dirname, "..");
const suite = path.join(root, "examples", "triage", "prompt.burnish.yaml");

async function main(): Promise<void> {
  const output = execFileSync(process.execPath, [path.join(root, "dist", "cli.js"), "optimize", suite, "--json"], {
    encoding: "utf8",
    stdio: ["inherit", "pipe", "inherit"],
  });
  const events = await readEvents(journalIn(runFolder(storeFor(suite), JSON.parse(output).run)));
  const kept = events.filter(({ type }) => type === "started" || type === "call" || type === "ended");
  writeFileSync(
    path.join(path.dirname(suite), "recording.jsonl"),
    kept.map((event) => `${JSON.stringify(event)}\n`).join(""),
  );
}

main().catch((error: unknown) => {
  console.error(String(error));
  process.exitCode = 1;
});
