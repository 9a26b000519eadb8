import { readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { codeOf, Problem } from "../base/problem";

function lockIn(folder: string): string {
  return path.join(folder, "lock");
}

/** The process that is writing a run, if one still is. A killed one leaves its lock behind. */
export function writerOf(folder: string): number | undefined {
  let pid = 0;
  try {
    pid = Number(readFileSync(lockIn(folder), "utf8"));
    return pid > 0 && process.kill(pid, 0) ? pid : undefined;
  } catch (error) {
    return pid > 0 && codeOf(error) === "EPERM" ? pid : undefined;
  }
}

export function lockRun(folder: string): void {
  const writer = writerOf(folder);
  if (writer !== undefined) {
    throw new Problem(
      `Process ${writer} is still writing this run. Stop it there, or delete this file if it is not Burnish.`,
      {
        file: lockIn(folder),
      },
    );
  }
  unlockRun(folder);
  writeFileSync(lockIn(folder), String(process.pid), { flag: "wx" });
}

export function unlockRun(folder: string): void {
  rmSync(lockIn(folder), { force: true });
}
