import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { mkdir, mkdtemp, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { installCodeServer } from "./install";
import { cacheFolder } from "./paths";
import { type ProcessGroup, spawnGroup } from "./process-group";
import { run } from "./run";

export interface ServerOptions {
  /** A packaged extension to install first. */
  vsix?: string;
  /** The folder of a built extension, to load in place. */
  extensionPath?: string;
  /** User settings. */
  settings?: Record<string, unknown>;
  /** `false` opens the workspace in Restricted Mode. */
  trusted?: boolean;
  /** Added to the extension host's environment. `undefined` removes a variable. */
  env?: NodeJS.ProcessEnv;
  /** Options for VS Code itself, without their dashes. */
  vscodeOptions?: string[];
}

export interface Server {
  origin: string;
  userDataFolder: string;
  /** Ends the server with all that it started, and deletes its data. */
  stop(): Promise<void>;
}

const startTimeoutMs = 120_000;

const defaultSettings: Record<string, unknown> = {
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "git.openRepositoryInParentFolders": "never",
  "extensions.ignoreRecommendations": true,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  // As on the desktop. The browser build saves by itself, which would hide an edit left unsaved.
  "files.autoSave": "off",
  // Or else `editorText` would read an empty file as one line break.
  "editor.emptySelectionClipboard": false,
};

/** Starts code-server on a free loopback port, with fresh user data. */
export async function startServer(options: ServerOptions = {}): Promise<Server> {
  const { node, entry } = await installCodeServer();
  const home = await mkdtemp(path.join(tmpdir(), "burnish-"));
  const userDataFolder = path.join(home, "data");
  const extensionsFolder = path.join(home, "extensions");
  // Without VSCODE_CLI the user's shell profile is run, and what it exports wins over `env`.
  const env = {
    ...inheritedEnvironment(),
    VSCODE_CLI: "1",
    EXTENSIONS_GALLERY: "{}",
    XDG_DATA_HOME: home,
    ...options.env,
  };
  const command = [
    entry,
    `--config=${path.join(home, "config.yaml")}`,
    `--user-data-dir=${userDataFolder}`,
    `--extensions-dir=${extensionsFolder}`,
  ];
  let group: ProcessGroup | undefined;
  const stop = async (): Promise<void> => {
    await group?.end();
    await rm(home, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    await mkdir(path.join(userDataFolder, "User"), { recursive: true });
    const settings = JSON.stringify({ ...defaultSettings, ...options.settings }, undefined, 2);
    await writeFile(path.join(userDataFolder, "User/settings.json"), settings);
    await mkdir(extensionsFolder);
    // A link, since code-server takes a development path only with the smoke test driver, which hides notifications.
    if (options.extensionPath)
      await symlink(path.resolve(options.extensionPath), path.join(extensionsFolder, "linked"));
    if (options.vsix) await run(node, [...command, "--install-extension", path.resolve(options.vsix)], { env });
    group = spawnGroup([node, ...command, ...serveArguments(options)], env);
    return { origin: await listeningOrigin(group.leader), userDataFolder, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** The address of a window on `workspace`. Each path in `payload` is a start-up argument, such as `openFile`. */
export function windowUrl(server: Server, workspace: string, payload: Record<string, string> = {}): string {
  const url = new URL(server.origin);
  url.searchParams.set("folder", path.resolve(workspace));
  const entries = Object.entries(payload).map(([name, file]) => [
    name,
    `vscode-remote://${url.host}${pathToFileURL(file).pathname}`,
  ]);
  if (entries.length > 0) url.searchParams.set("payload", JSON.stringify(entries));
  // VS Code does not read "+" as a space in every parameter.
  return url.href.replaceAll("+", "%20");
}

function serveArguments({ trusted = true, vscodeOptions = [] }: ServerOptions): string[] {
  return [
    "--auth=none",
    "--bind-addr=127.0.0.1:0",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-proxy",
    ...(trusted ? ["--disable-workspace-trust"] : []),
    ...vscodeOptions.flatMap((option) => ["--vscode-option", option]),
  ];
}

/** Without what would move the server to another address, or hand it to the VS Code whose terminal this is. */
function inheritedEnvironment(): NodeJS.ProcessEnv {
  const unwanted = /^(PORT$|NODE_OPTIONS$|VSCODE_|CODE_SERVER_|ELECTRON_)/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !unwanted.test(name)));
}

function listeningOrigin(server: ChildProcessWithoutNullStreams): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = "";
    const fail = (what: string): void => {
      clearTimeout(timer);
      reject(new Error(`code-server ${what}. If its files are damaged, delete ${cacheFolder()}. It said:\n${output}`));
    };
    const timer = setTimeout(() => fail(`was not listening after ${startTimeoutMs / 1000} s`), startTimeoutMs);
    const read = (chunk: Buffer): void => {
      output = (output + chunk).slice(-8000);
      const origin = /HTTP server listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output)?.[1];
      if (!origin) return;
      clearTimeout(timer);
      resolve(origin);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    server.once("close", () => fail("ended before it was listening"));
  });
}
