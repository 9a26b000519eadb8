import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { cacheFolder, findOnPath } from "./vscode/paths";
import { run } from "./vscode/run";

const HOME = path.join(cacheFolder(), "wine");
const PYTHON = "python=3.12";
/** A run that hangs must not outlive its test. */
const LONGEST_MS = 240_000;

/** Holds Windows' `node.exe` and `python.exe`. */
export const WINDOWS_PROGRAMS: string = path.join(HOME, "windows");
/** Holds the same Python for Linux, since a traceback's wording depends on the version. */
export const LINUX_PROGRAMS: string = path.join(HOME, "linux", "bin");

const WINE_ENV = {
  WINEPREFIX: path.join(HOME, "prefix"),
  WINEDEBUG: "-all",
  // Wine would offer to download Mono and Gecko.
  WINEDLLOVERRIDES: "mscoree,mshtml=",
  // Wine reads file names in the locale's encoding.
  LC_ALL: "C.UTF-8",
  NODE_SKIP_PLATFORM_CHECK: "1",
};

export interface WineResult {
  code: number | null;
  stdout: string;
  stderr: string;
}

/** Fetches the Windows builds of Node and Python, and sets Wine up as Windows 10. */
export async function installWindows(): Promise<void> {
  const missing = ["wine", "micromamba"].filter((name) => !findOnPath([name]));
  if (missing.length > 0) throw new Error(`Install ${missing.join(" and ")}, which these tests need on the PATH.`);
  const installed = path.join(HOME, "installed");
  if (existsSync(installed)) return;
  console.error(`Installing Node and Python for Windows into ${HOME}. This happens once.`);
  rmSync(HOME, { recursive: true, force: true });
  const env = { ...process.env, ...WINE_ENV, CONDA_OVERRIDE_WIN: "10" };
  const create = (folder: string, ...args: string[]): Promise<void> =>
    run("micromamba", ["create", "-y", "-p", folder, "--override-channels", "-c", "conda-forge", ...args], { env });
  await create(WINDOWS_PROGRAMS, "--platform", "win-64", "nodejs=22", PYTHON);
  await create(path.dirname(LINUX_PROGRAMS), PYTHON);
  await run("wine", ["winecfg", "-v", "win10"], { env });
  writeFileSync(installed, "");
}

export function onWindows(file: string): string {
  return `Z:${file.replaceAll("/", "\\")}`;
}

/** Runs Windows' Node, with these folders on its PATH. */
export async function windowsNode(args: string[], cwd: string, folders: readonly string[]): Promise<WineResult> {
  // Under Wine, Node cannot write to a Linux pipe.
  const logs = mkdtempSync(path.join(tmpdir(), "burnish-wine-"));
  const [stdout, stderr] = [path.join(logs, "stdout"), path.join(logs, "stderr")];
  const descriptors = [openSync("/dev/null", "r"), openSync(stdout, "w"), openSync(stderr, "w")];
  try {
    const { PATH, HOME: home } = process.env;
    const WINEPATH = [...folders, path.join(WINDOWS_PROGRAMS, "Library", "bin")].map(onWindows).join(";");
    const child = spawn("wine", [path.join(WINDOWS_PROGRAMS, "node.exe"), ...args], {
      cwd,
      env: { PATH, HOME: home, ...WINE_ENV, WINEPATH },
      stdio: descriptors,
      timeout: LONGEST_MS,
    });
    await once(child, "close");
    return { code: child.exitCode, stdout: readFileSync(stdout, "utf8"), stderr: readFileSync(stderr, "utf8") };
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
    rmSync(logs, { recursive: true });
  }
}
