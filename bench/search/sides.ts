import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import OpenAI from "openai";
import * as z from "zod";
import { pythonWith } from "../../scripts/python";
import { asText } from "../../src/base/json";
import { seeded, shuffled } from "../../src/base/random";
import { readProposal } from "../../src/features/optimize/search/reflection/fences";
import { fill } from "../../src/prompts/templates/template";
import { inScratch } from "../measure";
import oneLookRequest from "./one-look.md";
import type { Task } from "./tasks";

/** One search. It is not given the test rows. */
export interface Job {
  task: Omit<Task, "test">;
  /** Of the counting proxy. */
  url: string;
  calls: number;
  seed: number;
  /** The task model's name, which Burnish tells the reflector. */
  model?: string;
  /** The reflector's longest reply, in tokens. */
  reflectorTokens: number;
}

/** Searches, and returns the winner's text. */
export type Side = (job: Job) => Promise<string>;

export const ROOT = path.resolve(__dirname, "..", "..");
const REFLECTOR_TEMPERATURE = 0.7;
const PLAIN_EXAMPLES = 16;

const run = (command: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<{ stdout: string }> =>
  promisify(execFile)(command, args, { env: { ...process.env, ...env }, maxBuffer: 2 ** 28 });

export const firstPrompt: Side = async ({ task }) => task.prompt;

export const plainExamples: Side = async ({ task: { prompt, train } }) =>
  [
    prompt,
    ...train.slice(0, PLAIN_EXAMPLES).map(({ input, expected }) => `Input: ${input}\nOutput: ${asText(expected)}`),
  ].join("\n\n");

/**
 * What a user does with no tool: run the prompt on every training case, paste all the results into a chat once, and take
 * the prompt that it writes.
 */
export const oneLook: Side = async ({ task: { prompt, train, maxTokens }, url, seed, reflectorTokens }) => {
  const ask = async (
    role: string,
    body: Omit<OpenAI.ChatCompletionCreateParamsNonStreaming, "model">,
  ): Promise<string> => {
    const client = new OpenAI({ baseURL: `${url}/${role}/v1`, apiKey: "none" });
    return (await client.chat.completions.create({ model: role, ...body })).choices[0]?.message.content ?? "";
  };
  const cases: string[] = [];
  for (const { input, expected } of shuffled(train, seeded(seed, "one look"))) {
    const messages = [{ role: "system", content: prompt } as const, { role: "user", content: input } as const];
    const output = await ask("task", { messages, temperature: 0, max_tokens: maxTokens });
    cases.push(`Input: ${input}\nOutput: ${output}\nExpected: ${asText(expected)}`);
  }
  const content = fill(oneLookRequest, { prompt, cases: cases.join("\n\n") });
  const settings = { temperature: REFLECTOR_TEMPERATURE, max_tokens: reflectorTokens };
  const reply = await ask("reflector", { messages: [{ role: "user", content }], ...settings });
  return readProposal(reply, prompt, []).prompt ?? prompt;
};

/** The built command line, on a suite with `settings` added. */
export function burnish(settings: object): Side {
  return ({ task: { prompt, train, validation, maxTokens }, url, calls, seed, model = "model", reflectorTokens }) =>
    withFiles(async (file) => {
      const suite = {
        prompt: "prompt.txt",
        data: { train, validation },
        model: { name: model, baseUrl: `${url}/task/v1`, temperature: 0, maxTokens },
        reflector: {
          name: "reflector",
          baseUrl: `${url}/reflector/v1`,
          temperature: REFLECTOR_TEMPERATURE,
          maxTokens: reflectorTokens,
        },
        budget: { calls },
        seed,
        ...settings,
      };
      writeFileSync(file("prompt.txt"), prompt);
      writeFileSync(file("task.burnish.yaml"), JSON.stringify(suite));
      const cli = [path.join(ROOT, "dist", "cli.js"), "optimize", file("task.burnish.yaml"), "--json", "--no-cache"];
      const { stdout } = await run(process.execPath, cli);
      return z.object({ best: z.object({ prompt: z.string() }) }).parse(JSON.parse(stdout)).best.prompt;
    });
}

/** With `width`, in its parallel mode: that many parents a round, and that many proposals for each. */
export function gepa(width?: number): Side {
  return (job) =>
    withFiles(async (file) => {
      writeFileSync(
        file("job.json"),
        JSON.stringify({
          ...job,
          width,
          reflector: { temperature: REFLECTOR_TEMPERATURE, maxTokens: job.reflectorTokens },
        }),
      );
      const python = await pythonWith("gepa", path.join(__dirname, "requirements.txt"));
      // litellm would otherwise fetch its price list.
      await run(python, [path.join(__dirname, "gepa_peer.py"), file("job.json"), file("winner.txt")], {
        LITELLM_LOCAL_MODEL_COST_MAP: "True",
        NO_PROXY: "127.0.0.1",
      });
      return readFileSync(file("winner.txt"), "utf8");
    });
}

function withFiles<T>(work: (file: (name: string) => string) => Promise<T>): Promise<T> {
  return inScratch((folder) => work((name) => path.join(folder, name)));
}
