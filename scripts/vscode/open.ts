// `npm run editor`: opens the examples with this checkout's extension loaded.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import path from "node:path";
import { findOnPath, repoRoot } from "./paths";
import { startServer, windowUrl } from "./server";

const examples = path.join(repoRoot, "examples");
const prompt = path.join(examples, "triage", "app.py");

function findDesktop(): string | undefined {
  if (process.env.VSCODE_PATH) return process.env.VSCODE_PATH;
  const suffix = process.platform === "win32" ? ".cmd" : "";
  const found = findOnPath(["code", "code-insiders", "cursor"].map((name) => name + suffix));
  // The `code` of a remote window's terminal cannot load an extension under development.
  return found?.includes("remote-cli") ? undefined : found;
}

async function openOnDesktop(program: string): Promise<void> {
  const args = [`--extensionDevelopmentPath=${repoRoot}`, examples, ...(existsSync(prompt) ? [prompt] : [])];
  console.log(`Opening the examples in ${program}.`);
  // Windows runs a .cmd file only through a shell.
  const child = program.endsWith(".cmd")
    ? spawn([program, ...args].map((word) => `"${word}"`).join(" "), { stdio: "inherit", shell: true })
    : spawn(program, args, { stdio: "inherit" });
  await once(child, "exit").catch((cause: unknown) => {
    throw new Error(`Could not start ${program}. Set VSCODE_PATH to VS Code's executable. (${cause})`);
  });
  process.exitCode = child.exitCode ?? 1;
}

async function serveToBrowser(): Promise<void> {
  const server = await startServer({ extensionPath: repoRoot });
  const payload = existsSync(prompt) ? { openFile: prompt } : undefined;
  console.log("Found no desktop VS Code, so here is one for your browser. Press Ctrl+C to stop it.");
  console.log(`\n${windowUrl(server, examples, payload)}\n`);
  // Not `once`: npm and tsx each pass the signal on, and the second would cut the clean-up short.
  await new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
  await server.stop();
}

const desktop = findDesktop();
(desktop ? openOnDesktop(desktop) : serveToBrowser()).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
