import { spawn } from "node:child_process";
import path from "node:path";

/** The machine's own models and keys must not reach a test. */
export const CLEAN_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(?:OPENAI_|ANTHROPIC_|AWS_|AZURE_|GOOGLE_|GEMINI_|BURNISH_|HF_)|_COLOR$|_PROXY$/i.test(name),
  ),
);

/** Runs a Node script. The promise has the `child`, for a test that signals it. */
export function node(script, args, cwd, env = {}) {
  const child = spawn(process.execPath, [path.resolve(script), ...args], { cwd, env: { ...CLEAN_ENV, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const ended = new Promise((resolve) =>
    child.on("close", (code) => resolve({ code, ...output, json: () => JSON.parse(output.stdout) })),
  );
  return Object.assign(ended, { child });
}

/** The built command, run in a user's folder. */
export const burnish = (user, words, env = {}) => node("dist/cli.js", words.split(" "), user.root, env);
