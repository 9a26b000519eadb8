import { spawn } from "node:child_process";
import { once } from "node:events";

export interface RunOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
}

/** Runs a program to its end. It is silent unless it fails, and then the error holds its last output. */
export async function run(program: string, args: string[], options: RunOptions = {}): Promise<void> {
  const child = spawn(program, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk: Buffer) => {
      output = (output + chunk).slice(-4000);
    });
  }
  await once(child, "close");
  if (child.exitCode !== 0) {
    throw new Error(`\`${[program, ...args].join(" ")}\` ended with ${child.exitCode ?? child.signalCode}:\n${output}`);
  }
}
