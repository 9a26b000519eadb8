import { existsSync, readFileSync } from "node:fs";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import * as z from "zod";
import { renameWhenFree } from "../../base/files/rename";
import { shortened } from "../../base/text/wording";
import type { Environment } from "../settings/environment";
import { cacheFolder, makeAlone } from "./cache-folder";
import { type Download, type LocalModelContext, NoLocalModel } from "./context";
import { type Command, findNpm, runNpm } from "./npm";

export const RUNTIME_VERSION = "3.21.1";

const RUNTIME = "node-llama-cpp";
/** The runtime's size on disk, with its dependencies. The size differs a little by platform. */
const RUNTIME_BYTES = 80e6;

/** The runtime's prebuilt binaries, by VS Code's name for a platform. */
const PREBUILT: Record<string, string> = {
  "darwin-arm64": "mac-arm64-metal",
  "darwin-x64": "mac-x64",
  "linux-arm": "linux-armv7l",
  "linux-arm64": "linux-arm64",
  "linux-riscv64": "linux-riscv64",
  "linux-x64": "linux-x64",
  "win32-arm64": "win-arm64",
  "win32-x64": "win-x64",
};

/** npm's arguments. The optional packages, which are left out, are the builds for every platform and GPU: 700 MB. */
export const INSTALL = [
  "install",
  "--omit=optional",
  "--ignore-scripts",
  "--global=false",
  "--no-audit",
  "--no-fund",
  "--loglevel=error",
];

export interface Installation extends Download {
  npm: Command;
  prebuilt: string;
}

/** The runtime's entry file: the one that the file `beside` would import, or else the one in the cache. */
export function findRuntime(beside: string, env: Environment): string | undefined {
  const cached = cachedRuntime(env);
  return runtimeBeside(beside) ?? (existsSync(cached) ? cached : undefined);
}

/** Where the entry file is, once Burnish has installed it. */
export function cachedRuntime(env: Environment): string {
  return runtimeEntry(runtimeFolder(env));
}

/** Fails before the user is asked, if their yes could not be acted on. */
export function planInstallation(env: Environment): Installation {
  const prebuilt = prebuiltFor(`${process.platform}-${process.arch}`);
  const npm = findNpm(env);
  if (!npm) {
    throw new NoLocalModel(
      "runtime",
      `A local model needs ${RUNTIME}, and there is no npm on PATH to install it. Install Node.js, which brings npm, and start again.`,
    );
  }
  return {
    what: `${RUNTIME} ${RUNTIME_VERSION}`,
    bytes: RUNTIME_BYTES,
    folder: runtimeFolder(env),
    npm,
    prebuilt,
  };
}

export function prebuiltFor(platform: string): string {
  const build = PREBUILT[platform];
  if (build) return `@${RUNTIME}/${build}`;
  throw new NoLocalModel("runtime", `${RUNTIME} has no build for ${platform}. Run on another machine.`);
}

/** The package.json that installs the runtime with one build. */
export function manifestFor(prebuilt: string): string {
  return JSON.stringify({ private: true, dependencies: { [RUNTIME]: RUNTIME_VERSION, [prebuilt]: RUNTIME_VERSION } });
}

/** Installs beside the final folder and renames, so that half an installation is never found. */
export function installRuntime(installation: Installation, context: LocalModelContext): Promise<void> {
  const { what, bytes, folder, npm, prebuilt } = installation;
  return makeAlone(folder, context.signal, async (signal) => {
    if (existsSync(runtimeEntry(folder))) return;
    context.onDownload({ what, done: 0, total: bytes });
    const partial = `${folder}.partial`;
    await remove(partial);
    await mkdir(partial);
    try {
      await writeFile(join(partial, "package.json"), manifestFor(prebuilt));
      const failure = await runNpm([...npm, ...INSTALL, "--prefix", partial], {
        cwd: partial,
        env: context.env,
        signal,
      });
      signal.throwIfAborted();
      if (failure !== undefined || !existsSync(runtimeEntry(partial))) throw notInstalled(installation, failure);
      await remove(folder);
      await renameWhenFree(partial, folder);
    } finally {
      await remove(partial);
    }
    context.onDownload({ what, done: bytes, total: bytes });
  });
}

function notInstalled({ what, folder }: Installation, failure = "it wrote no package"): NoLocalModel {
  const fix = failure.includes("ENOSPC")
    ? "The disk is full: free some space, or set BURNISH_HOME to a folder on another disk."
    : "Check the network and npm's settings, and run again.";
  return new NoLocalModel("runtime", `npm could not install ${what} in ${folder}:\n${shortened(failure, 600)}\n${fix}`);
}

function remove(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 3 });
}

function runtimeFolder(env: Environment): string {
  return join(cacheFolder(env), "runtime", RUNTIME_VERSION);
}

function runtimeEntry(folder: string): string {
  return join(folder, "node_modules", RUNTIME, "dist", "index.js");
}

/** A project that has Burnish may have the runtime for its own use, in a version that is too old or too new. */
function runtimeBeside(file: string): string | undefined {
  try {
    const entry = createRequire(file).resolve(RUNTIME);
    const manifest: unknown = JSON.parse(readFileSync(join(entry, "..", "..", "package.json"), "utf8"));
    const { version } = z.object({ version: z.string() }).parse(manifest);
    const sameMajor = Number.parseInt(version, 10) === Number.parseInt(RUNTIME_VERSION, 10);
    return sameMajor && version.localeCompare(RUNTIME_VERSION, "en", { numeric: true }) >= 0 ? entry : undefined;
  } catch {
    return undefined;
  }
}
