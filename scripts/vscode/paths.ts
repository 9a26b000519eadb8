import { accessSync, constants, statSync } from "node:fs";
import path from "node:path";

export const repoRoot: string = path.resolve(__dirname, "..", "..");

export function cacheFolder(): string {
  return path.resolve(process.env.BURNISH_TEST_CACHE || path.join(repoRoot, ".cache"));
}

export function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The first of `names` that is on PATH, as a full path. */
export function findOnPath(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(isExecutable);
}
