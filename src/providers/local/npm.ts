import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join } from "node:path";
import type { Environment } from "../settings/environment";

/** A program and its first arguments. */
export type Command = [string, ...string[]];

/** How to start the npm on PATH without a shell. */
export function findNpm(env: Environment, platform: NodeJS.Platform = process.platform): Command | undefined {
  // A copy of Windows' environment keeps the spelling "Path". Relative entries would run a file of the workspace.
  const path = env.PATH ?? env.Path ?? "";
  const folders = path.split(delimiter).filter((folder) => isAbsolute(folder));
  const find = (name: string): string | undefined => folders.map((folder) => join(folder, name)).find(existsSync);
  const program = find(platform === "win32" ? "npm.exe" : "npm");
  if (program) return [program];
  if (platform !== "win32") return undefined;
  // Only a shell can start npm.cmd, so start the script that npm.cmd would run.
  const [shim, node] = [find("npm.cmd"), find("node.exe")];
  const script = shim && join(dirname(shim), "node_modules", "npm", "bin", "npm-cli.js");
  return node && script && existsSync(script) ? [node, script] : undefined;
}

/** Resolves, once npm has ended, to its error output if it failed. */
export function runNpm(
  [program, ...args]: Command,
  options: { cwd: string; env: Environment; signal: AbortSignal },
): Promise<string | undefined> {
  return new Promise((resolve) => {
    let stderr = "";
    const npm = spawn(program, args, {
      ...options,
      stdio: ["ignore", "ignore", "pipe"],
      windowsHide: true,
      killSignal: "SIGKILL",
    });
    npm.stderr.setEncoding("utf8").on("data", (text: string) => {
      stderr += text;
    });
    npm.on("error", (error) => {
      stderr += error.message;
    });
    npm.on("close", (status) => resolve(status === 0 ? undefined : stderr.trim() || `exit status ${status}`));
  });
}
