import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { runTests } from "@vscode/test-electron";
import { installChromium } from "./chromium";
import { installCodeServer } from "./install";
import { repoRoot } from "./paths";

export interface ExtensionHostOptions {
  /** The folder with the extension's package.json. */
  extensionPath: string;
  /** A CommonJS file that exports `run(): Promise<void>`. */
  testsPath: string;
  workspace: string;
  env?: NodeJS.ProcessEnv;
}

/** Runs a suite inside the extension host of code-server, or of the desktop build at VSCODE_PATH. Rejects if it fails. */
export async function runInExtensionHost(options: ExtensionHostOptions): Promise<void> {
  const home = await mkdtemp(path.join(tmpdir(), "burnish-"));
  try {
    await runTests({
      vscodeExecutablePath: process.env.VSCODE_PATH || (await writeLauncher(home)),
      extensionDevelopmentPath: path.resolve(options.extensionPath),
      extensionTestsPath: path.resolve(options.testsPath),
      // VS Code's terminals and tasks may set this, and the desktop build would then start as plain Node.
      extensionTestsEnv: { ELECTRON_RUN_AS_NODE: undefined, ...options.env },
      launchArgs: [
        path.resolve(options.workspace),
        `--user-data-dir=${path.join(home, "data")}`,
        `--extensions-dir=${path.join(home, "extensions")}`,
      ],
    }).catch((cause: unknown) => {
      throw new Error(`The suite ${options.testsPath} failed in the extension host. See its output above.`, { cause });
    });
  } finally {
    await rm(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** `runTests` wants one executable, and launcher.ts needs Node and tsx in front of it. */
async function writeLauncher(folder: string): Promise<string> {
  // Installed here, so that a failure to install is not reported as a failed suite.
  await installCodeServer();
  await installChromium();
  const tsx = path.join(repoRoot, "node_modules/tsx/dist/cjs/index.cjs");
  const words = [process.execPath, "--require", tsx, path.join(__dirname, "launcher.ts")];
  const quoted = words.map((word) => `'${word.replaceAll("'", "'\\''")}'`);
  const file = path.join(folder, "code");
  await writeFile(file, `#!/bin/sh\nexec ${quoted.join(" ")} "$@"\n`, { mode: 0o755 });
  return file;
}
