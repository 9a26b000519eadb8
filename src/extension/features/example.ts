import { existsSync } from "node:fs";
import { cp, readFile } from "node:fs/promises";
import path from "node:path";
import type { Services } from "../services";
import { showFile } from "../show";

const [PROMPT, SUITE, RECORDING] = ["prompt.md", "prompt.burnish.yaml", "recording.jsonl"];

/** Opens a copy of the bundled example. With "live" or "replay" it also optimizes that, and resolves with the run's folder. */
export async function tryExample({ context, runner }: Services, how: unknown): Promise<string | undefined> {
  const folder = await freshCopy(context.asAbsolutePath("examples/triage"), context.globalStorageUri.fsPath);
  await showFile({ file: path.join(folder, PROMPT) });
  if (how !== "live" && how !== "replay") return undefined;
  const replay = how === "replay" ? path.join(folder, RECORDING) : undefined;
  return runner.run({
    kind: "start",
    job: "optimize",
    suite: path.join(folder, SUITE),
    options: { cache: true, replay },
  });
}

/** Outside the user's project. A copy whose prompt has changed is theirs, and the recording no longer fits it. */
async function freshCopy(bundled: string, storage: string): Promise<string> {
  const promptIn = (folder: string): Promise<string> => readFile(path.join(folder, PROMPT), "utf8").catch(() => "");
  for (let number = 1; ; number++) {
    const folder = path.join(storage, `example-${number}`);
    if (!existsSync(folder)) await cp(bundled, folder, { recursive: true });
    if ((await promptIn(folder)) === (await promptIn(bundled))) return folder;
  }
}
