import { realpathSync } from "node:fs";
import path, { type PlatformPath } from "node:path";

/** Whether a path is a folder or is under it, with no link followed. On Windows, case is ignored and drives differ. */
export function isWithin(folder: string, file: string, paths: PlatformPath = path): boolean {
  const relative = paths.relative(folder, file);
  return relative.split(paths.sep)[0] !== ".." && !paths.isAbsolute(relative);
}

/**
 * An existing file's path in one spelling. Windows and macOS open `Sort.md` for `sort.md`, and VS Code writes `c:` for
 * `C:`, while Burnish compares paths as text. What the path shares with `folder` is spelled as there, and the rest as
 * on disk. Links stay as they are.
 */
export function asOnDisk(
  folder: string,
  file: string,
  platform: NodeJS.Platform = process.platform,
  realPath: (file: string) => string = realpathSync.native,
): string {
  if (platform !== "win32" && platform !== "darwin") return file;
  const paths = platform === "win32" ? path.win32 : path.posix;
  let real: string[];
  try {
    real = realPath(file).split(paths.sep);
  } catch {
    // The file is missing, or is on a virtual drive that cannot tell a real path.
    return file;
  }
  const folded = (name: string): string => name.normalize().toLowerCase();
  const respelled = (step: string, at: number, steps: readonly string[]): string => {
    const stored = real.at(at - steps.length) ?? "";
    return folded(stored) === folded(step) ? stored : step;
  };
  const spelled = paths.resolve(folder, paths.relative(folder, file).split(paths.sep).map(respelled).join(paths.sep));
  return spelled.replace(/^[A-Z]:/, (drive) => (/^[a-z]:/.test(folder) ? drive.toLowerCase() : drive));
}
