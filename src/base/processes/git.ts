import { execFile } from "node:child_process";
import { LIMITS } from "../limits";

const TIMEOUT_MS = 30_000;

/** What git prints, as bytes. A repository's settings can make git run a program, so the workspace must be trusted. */
export function gitBytes(folder: string, ...args: string[]): Promise<Buffer> {
  const options = {
    cwd: folder,
    encoding: "buffer",
    timeout: TIMEOUT_MS,
    maxBuffer: 8 * LIMITS.sourceBytes,
    windowsHide: true,
  } as const;
  return new Promise((resolve, reject) =>
    execFile("git", args, options, (error, stdout, stderr) =>
      error
        ? reject(
            new Error(
              String(stderr)
                .trim()
                .replace(/^fatal: /, "") || error.message,
            ),
          )
        : resolve(stdout),
    ),
  );
}

export async function git(folder: string, ...args: string[]): Promise<string> {
  return String(await gitBytes(folder, ...args));
}
