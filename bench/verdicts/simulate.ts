import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import * as z from "zod";
import { digest } from "../../src/base/digest";
import type { RunOptions } from "../../src/jobs/job";
import { type Finished, startRun } from "../../src/runner/start";
import { completionOf } from "../search/proxy";
import { PROMPT, type World } from "./worlds";

/** Whole runs of the engine on a made-up task. No request leaves this process. */

const bodySchema = z.object({ model: z.string(), messages: z.array(z.object({ content: z.string() })) });

export function writeSuite(folder: string, seed: number, { rows }: World, cases = rows.length): void {
  const settings = {
    prompt: "prompt.txt",
    data: "cases.json",
    model: "task",
    reflector: "reflector",
    seed,
    maxExamples: 0,
  };
  writeFileSync(path.join(folder, "task.burnish.yaml"), JSON.stringify(settings));
  writeFileSync(path.join(folder, "cases.json"), JSON.stringify(rows.slice(0, cases)));
}

export function forgetRuns(folder: string): void {
  rmSync(path.join(folder, ".burnish"), { recursive: true, force: true });
}

export async function simulate(
  job: string,
  folder: string,
  world: World,
  options: Partial<RunOptions> = {},
): Promise<Finished> {
  const rowOf = new Map(world.rows.map(({ input }, at) => [input, at]));
  const replyTo = ({ model, messages }: z.infer<typeof bodySchema>): string => {
    if (model === "reflector")
      return `Why: Another wording.\n\n\`\`\`\n${PROMPT} Rule ${digest(messages).slice(0, 8)}.\n\`\`\``;
    const [prompt = "", input = ""] = messages.map(({ content }) => content);
    const row = rowOf.get(input);
    if (row === undefined) throw new Error(`No case has the input "${input}".`);
    return (world.rows[row]?.expected === "yes") === world.isRight(prompt, row) ? "yes" : "no";
  };
  const fetch: typeof globalThis.fetch = async (_, request) => {
    const text = replyTo(bodySchema.parse(JSON.parse(String(request?.body))));
    return Response.json(completionOf({ text, cutOff: false, inputTokens: 30, outputTokens: 1 }));
  };
  const defaults = { model: undefined, baseUrl: "http://127.0.0.1/v1", trusted: true };
  const platform = { fetch, env: {}, defaults, signal: new AbortController().signal };
  const suite = path.join(folder, "task.burnish.yaml");
  const run = await startRun(job, suite, { cache: false, ...options }, { platform, interaction: {} });
  if (!run?.view.ended?.verdict) throw new Error(`A run gave no verdict: ${run?.view.ended?.cause?.message}`);
  return run;
}
