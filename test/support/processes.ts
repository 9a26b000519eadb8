import { execFileSync } from "node:child_process";

/** Whether a process has ended. An orphan stays a zombie where nothing collects orphans, and that counts as ended. */
export function isGone(pid) {
  try {
    return execFileSync("ps", ["-o", "stat=", "-p", pid.trim()], { encoding: "utf8" }).trim().startsWith("Z");
  } catch (error) {
    if (error.status === 1) return true;
    throw error;
  }
}
