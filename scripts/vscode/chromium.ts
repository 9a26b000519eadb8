import { spawnSync } from "node:child_process";
import path from "node:path";
import { type Browser, chromium } from "playwright-core";
import { findOnPath, isExecutable, repoRoot } from "./paths";
import { run } from "./run";

/** A headless Chromium that can reach loopback and nothing else. */
export async function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: await installChromium(),
    args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1"],
  });
}

/** The path of a Chromium, installed first if this machine has none. */
export async function installChromium(): Promise<string> {
  const found = findChromium();
  if (found) return found;
  console.error("Installing Chromium. This happens once.");
  const isRootWithApt = process.getuid?.() === 0 && findOnPath(["apt-get"]) !== undefined;
  const failures: string[] = [];
  for (const install of isRootWithApt ? [installWithApt, installWithPlaywright] : [installWithPlaywright]) {
    await install().catch((error: unknown) => failures.push(String(error)));
    const installed = findChromium();
    if (installed) return installed;
  }
  const advice = "Install Chromium or Chrome, and set CHROMIUM_PATH to it if it is not on PATH.";
  throw new Error([`Found no Chromium, and could not install one. ${advice}`, ...failures].join("\n\n"));
}

function findChromium(): string | undefined {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen) {
    if (isExecutable(chosen)) return chosen;
    throw new Error(`CHROMIUM_PATH is ${chosen}, which is not a program. Point it at Chromium's binary, or unset it.`);
  }
  const macApps = ["/Applications", path.join(process.env.HOME ?? "/", "Applications")].flatMap((folder) =>
    ["Chromium", "Google Chrome", "Microsoft Edge"].map((app) => `${folder}/${app}.app/Contents/MacOS/${app}`),
  );
  return (
    findOnPath(["chromium", "google-chrome", "google-chrome-stable"]) ??
    [...macApps, chromium.executablePath()].find(isExecutable) ??
    findWorkingChromiumBrowser()
  );
}

/** On Ubuntu `chromium-browser` may be a stub that only asks for a snap to be installed. */
function findWorkingChromiumBrowser(): string | undefined {
  const program = findOnPath(["chromium-browser"]);
  return program && spawnSync(program, ["--version"]).status === 0 ? program : undefined;
}

async function installWithApt(): Promise<void> {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  await run("apt-get", ["update"], { env });
  await run("apt-get", ["install", "--yes", "--no-install-recommends", "chromium", "fonts-liberation"], { env });
}

async function installWithPlaywright(): Promise<void> {
  const cli = path.join(repoRoot, "node_modules/playwright-core/cli.js");
  const systemLibraries = process.getuid?.() === 0 ? ["--with-deps"] : [];
  await run(process.execPath, [cli, "install", "--no-shell", ...systemLibraries, "chromium"]);
}
