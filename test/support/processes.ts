import { execFileSync } from "node:child_process";

export const PYTHON_PROGRAM = process.platform === "win32" ? "python" : "python3";

/** Whether a process has ended. An orphan stays a zombie where nothing collects orphans, and that counts as ended. */
export function isGone(pid) {
  try {
    if (process.platform === "win32") return !process.kill(Number(pid), 0);
    return execFileSync("ps", ["-o", "stat=", "-p", pid.trim()], { encoding: "utf8" }).trim().startsWith("Z");
  } catch (error) {
    if (error.status === 1 || error.code === "ESRCH") return true;
    throw error;
  }
}
