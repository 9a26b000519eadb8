import { existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { cacheFolder } from "./vscode/paths";
import { run } from "./vscode/run";

/** The Python of an environment in the cache folder that has these requirements. */
export async function pythonWith(name: string, requirements: string): Promise<string> {
  const venv = path.join(cacheFolder(), name);
  const isWindows = process.platform === "win32";
  const [python, installed] = [
    path.join(venv, isWindows ? "Scripts" : "bin", "python"),
    path.join(venv, "installed.txt"),
  ];
  const wanted = readFileSync(requirements, "utf8");
  if (existsSync(installed) && readFileSync(installed, "utf8") === wanted) return python;
  console.error(`Installing Python packages into ${venv}. This happens once.`);
  await run(isWindows ? "python" : "python3", ["-m", "venv", venv]);
  await run(python, ["-m", "pip", "install", "--quiet", "-r", requirements]);
  writeFileSync(installed, wanted);
  return python;
}
